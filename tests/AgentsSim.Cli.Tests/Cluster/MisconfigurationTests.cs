using System.Net;
using AgentsSim.Common;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Hosting.Cluster.Hosts;
using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Cluster;

/// <summary>Members whose files disagree either get along, or say what is wrong.</summary>
[Collection(Sample.Collection)]
public class MisconfigurationTests
{
    private static readonly Scenario Game = Sample.Load();

    [Fact]
    public async Task A_node_may_call_the_regulator_by_another_name_for_the_same_place()
    {
        await using var rig = new Rig(Game, 1);
        var script = new Script();

        await Task.WhenAll(rig.StartRegulator(script), rig.StartNode(rig.Files.Nodes[0], calling: "localhost"));

        Assert.NotEmpty(script.Shown);
        Assert.Empty(rig.Warnings);
    }

    [Fact]
    public void A_node_is_told_of_an_address_that_means_another_place_and_does_not_follow_it()
    {
        var listed = new Endpoint("127.0.0.1", 9000);
        var search = new RegulatorSearch("node-1", MemberSettings.OnLoopback(new(Sample.Patience)), () => listed, _ => { });

        var refusal = Assert.Throws<InputException>(() => search.NoteGreeting(new("127.0.0.1", 7400)));

        Assert.Contains("it answers only to 127.0.0.1:7400", refusal.Message);
        Assert.Equal(listed, search.Address);
    }

    [Theory]
    [InlineData(true, "it uses TLS, and this member's file has no certificate", "caller that uses no TLS")]
    [InlineData(false, "it uses no TLS, and this member's file has a certificate", "the regulator's file has no certificate")]
    public async Task Both_sides_name_a_missing_certificate(bool regulatorHasOne, string atNode, string atRegulator)
    {
        await using var rig = new Rig(Game, 1, regulatorHasOne ? Protection.Tls : Protection.None);
        MemberFile own = rig.Files.Nodes[0];
        TlsIdentity tls = regulatorHasOne ? null : TlsIdentity.Issue(own.Deployment, [own.Name])[0];
        Task run = rig.StartRegulator();

        var refusal = await Assert.ThrowsAsync<InputException>(() => rig.StartNode(own with { Tls = tls }));
        await Tool.WaitUntilAsync(() => !rig.Warnings.IsEmpty || run.IsCompleted);

        Assert.Contains(atNode, refusal.Message);
        Assert.Contains(atRegulator, Assert.Single(rig.Warnings));
    }

    [Fact]
    public async Task A_port_on_which_nothing_listens_is_told_from_a_silent_member()
    {
        Endpoint vacant = Endpoint.AnyLoopbackPort with { Port = Sample.FreePorts(1).Single() };

        Finding finding = await Reachability.ExamineAsync(vacant, MemberSettings.OnLoopback(new(Sample.Patience)), default);

        Assert.Equal(Finding.Refuses, finding);
    }

    [Fact]
    public void Listening_on_every_interface_does_not_change_how_names_are_looked_up()
    {
        var settings = new MemberSettings(new("localhost", 7401), new("::", 7401), new(Sample.Patience))
        {
            Regulator = new("localhost", 7400),
        };

        var tcp = settings.ToConfig(settings.ResolvesToIPv6()).GetConfig("akka.remote.dot-netty.tcp");

        Assert.Equal(("::", false), (tcp.GetString("hostname"), tcp.GetBoolean("dns-use-ipv6")));
    }

    [Theory]
    [InlineData("127.0.0.1", true, false)]
    [InlineData("::1", false, true)]
    [InlineData("::1 127.0.0.1", false, false)]
    [InlineData("::1 127.0.0.1", true, true)]
    public void Names_are_looked_up_in_the_family_that_they_have(string addresses, bool listensOnIPv6Alone, bool ipv6)
    {
        IPAddress[] unknown = [], known = Array.ConvertAll(addresses.Split(' '), IPAddress.Parse);

        Assert.Equal(ipv6, MemberSettings.PrefersIPv6([unknown, known], listensOnIPv6Alone));
    }
}
