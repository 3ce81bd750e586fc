using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Hosting.Cluster.Hosts;
using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Protocol;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Cluster;

[Collection(Sample.Collection)]
public class AdmissionTests
{
    private static readonly Scenario Game = Sample.Load();

    [Fact]
    public async Task A_node_of_another_scenario_and_a_duplicate_are_refused_without_disturbing_the_run()
    {
        await using var rig = new Rig(Game, 2);
        MemberFile stranger = MemberFiles.Of(Sample.Load("seed=8"), Topology.Launched(2)).Nodes[0];
        Task<InputException>[] refusals = [];
        var script = new Script
        {
            [80] = _ => Task.WhenAll(refusals =
                [.. new[] { stranger, rig.Files.Nodes[1] }.Select(
                    file => Assert.ThrowsAsync<InputException>(() => rig.StartNode(file)))]),
        };

        await Task.WhenAll(rig.StartNodes(), rig.StartRegulator(script));

        Assert.Contains("another scenario", (await refusals[0]).Message);
        Assert.Contains("already running", (await refusals[1]).Message);
        Assert.Equal(2, rig.Warnings.Count);
        Assert.Equal(script.Shown.Distinct(), script.Shown);
    }

    [Fact]
    public async Task A_foreign_certificate_is_refused_on_either_side()
    {
        await using var rig = new Rig(Game, 1, Protection.Tls);
        MemberFile own = rig.Files.Nodes[0];
        TlsIdentity foreign = TlsIdentity.Issue(own.Deployment, [own.Name])[0];
        var script = new Script();
        Task run = rig.StartRegulator(script);

        // This one trusts the regulator and knows the deployment's id, so only the regulator's check can keep it out.
        using var giveUp = new CancellationTokenSource();
        Task outsider = rig.StartNode(own with { Tls = foreign with { Authority = own.Tls!.Authority } }, giveUp.Token);
        await Tool.WaitUntilAsync(() => !rig.Warnings.IsEmpty || run.IsCompleted);
        await giveUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => outsider);
        Assert.Contains("certificate is not one of this deployment's", Assert.Single(rig.Warnings));

        var distrust = await Assert.ThrowsAsync<InputException>(() => rig.StartNode(own with { Tls = foreign }));
        Assert.Contains("its certificate is another deployment's", distrust.Message);
        Assert.Empty(script.Shown);

        await Task.WhenAll(run, rig.StartNode(own));
        Assert.NotEmpty(script.Shown);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_a_clear_error()
    {
        MemberSettings settings = MemberSettings.OnLoopback(new(Sample.Patience));
        await using var holder = ClusterMember.Start(settings);

        var error = Assert.Throws<MachineException>(
            () => ClusterMember.Start(settings with { Listen = settings.Listen with { Port = holder.Port } }));

        Assert.Contains($"cannot listen on 127.0.0.1:{holder.Port}", error.Message);
    }

    [Theory]
    [InlineData(0, Hello.CurrentProtocol, null)]
    [InlineData(0, Hello.CurrentProtocol + 1, (int)Refusal.OtherProtocol)]
    [InlineData(2, Hello.CurrentProtocol, (int)Refusal.OtherDeployment)]
    [InlineData(-1, Hello.CurrentProtocol, (int)Refusal.OtherDeployment)]
    public void Only_a_listed_node_of_this_release_gets_a_seat(int node, int protocol, int? refusal)
    {
        var deployment = Guid.NewGuid();
        Assert.Equal((Refusal?)refusal, Admission.WhyNot(new(0, node, deployment, protocol), deployment, nodes: 2));
    }

    [Fact]
    public void Setbacks_are_hopeless_only_without_progress()
    {
        var retries = new RetryBudget();
        Assert.DoesNotContain(true, Enumerable.Range(1, 100).Select(step => retries.IsHopeless(step / 10)).ToList());
        Assert.Contains(true, Enumerable.Range(0, RetryBudget.MostInARow).Select(_ => retries.IsHopeless(10)).ToList());
    }
}
