using AgentsSim.Core;
using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Protocol;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;
using Akka.Actor;

namespace AgentsSim.Cli.Tests.Cluster;

[Collection(Sample.Collection)]
public class RecoveryTests
{
    private static readonly Scenario Game = Sample.Load();
    private static readonly Lazy<Task<byte[]>> Undisturbed = new(() => Sample.UndisturbedAsync(Game));

    [Fact]
    public async Task A_lost_message_is_noticed_and_its_round_played_again()
    {
        await using var rig = new Rig(Game, 2);
        using var proxy = new Proxy();
        int agent = rig.Files.Nodes[1].Node!.Agents.Ids[0];
        var script = new Script();
        script[100] = round => Task.Run(() => proxy.DropNextFrameWith(round.Interventions![agent]));

        await Task.WhenAll(rig.StartRegulator(script, proxy), rig.StartNodes());

        Assert.StartsWith("a message to node-2 was lost", Assert.Single(rig.Warnings), StringComparison.Ordinal);
        Assert.Equal(await Undisturbed.Value, Sample.TrajectoryIn(rig.Folder.Root));
    }

    [Fact]
    public async Task A_link_that_is_cut_and_restored_changes_nothing()
    {
        await using var rig = new Rig(Game, 2) { Deadlines = new(Sample.Patience) { Silence = TimeSpan.FromSeconds(4) } };
        using var proxy = new Proxy();
        async Task CutUntilNoticedAsync()
        {
            int before = rig.Warnings.Count;
            proxy.Cut();
            await Tool.WaitUntilAsync(() => rig.Warnings.Count > before);
            proxy.Restore();
        }

        await Task.WhenAll(rig.StartRegulator(new Script { { 120, () => _ = CutUntilNoticedAsync() } }, proxy), rig.StartNodes());

        Assert.Contains(rig.Warnings, warning => warning.Contains("cannot be reached"));
        Assert.Equal(await Undisturbed.Value, Sample.TrajectoryIn(rig.Folder.Root));
    }

    [Fact]
    public void A_member_that_sends_only_heartbeats_is_never_taken_for_lost_and_a_silent_one_is()
    {
        var connection = new Connection(ActorRefs.Nobody);
        var deadlines = new Deadlines(TimeSpan.FromSeconds(60));
        for (int pulse = 0; pulse < 10_000; pulse++)
            Assert.True(connection.NotePulse(deadlines) && connection.NoteHeartbeat(new(1, 0, Sent: 0, NodeStage.Ready)));

        Assert.Equal(16, Enumerable.Range(0, 100).Count(_ => connection.NotePulse(deadlines)));
    }

    [Fact]
    public async Task A_missing_node_is_named_and_the_run_can_be_finished_later()
    {
        await using var rig = new Rig(Game, 1);
        using CancellationTokenSource interrupt = new(), leave = new();
        Task node = rig.StartNode(rig.Files.Nodes[0], leave.Token);
        await rig.StartRegulator(new Script { { 100, interrupt.Cancel } }, interrupt: interrupt.Token);
        await leave.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => node);

        rig.Deadlines = new(TimeSpan.FromSeconds(1));
        var error = await Assert.ThrowsAsync<MachineException>(() => rig.StartRegulator());
        Assert.StartsWith("node-1 did not join within 1 s", error.Message, StringComparison.Ordinal);

        rig.Deadlines = new(Sample.Patience);
        var resumed = new Script();
        await Task.WhenAll(rig.StartNodes(), rig.StartRegulator(resumed));
        Assert.Equal(101, resumed.Shown[0]);
        Assert.Equal(await Undisturbed.Value, Sample.TrajectoryIn(rig.Folder.Root));
    }

    [Fact]
    public async Task Batches_too_large_for_one_frame_arrive_whole()
    {
        // Each node sends the other 17,000 actions a round, and gets as many interventions: 136,000 bytes.
        Scenario large = Sample.Load(
            "game.network.agents=34000", "game.network.degree=16", "game.w=-0.01", "regulator.design.method=diagonal",
            "regulator.probe={}", "steer.rounds=3");
        await using var rig = new Rig(large, 2);

        await Task.WhenAll(rig.StartRegulator(), rig.StartNodes());

        Assert.True(rig.Files.Nodes[0].Node!.Peers[0].Exports.Length * sizeof(double) > 128_000);
        Assert.Equal(await Sample.UndisturbedAsync(large), Sample.TrajectoryIn(rig.Folder.Root));
    }

    [Fact]
    public async Task Free_play_brings_the_revisions_of_every_node_to_the_regulator()
    {
        await using var rig = new Rig(Sample.Load("timing={mode: free, during: steering}", Sample.Endless), 2);
        using var allMoved = new CancellationTokenSource();
        _ = rig.StartNodes();

        RunOutcome outcome = await rig.StartRegulator(new UntilAllMove(allMoved), interrupt: allMoved.Token);

        Assert.True(allMoved.IsCancellationRequested);
        Assert.InRange(outcome.Summary.Staleness!.Neighbor.Count, Game.Game.Agents, long.MaxValue);
    }

    private sealed class UntilAllMove(CancellationTokenSource moved) : IRunWatcher
    {
        public Task Show(RoundRecord round, double[] observed) =>
            round.Phase == Phase.Steer && !round.Actions.Contains(0) ? moved.CancelAsync() : Task.CompletedTask;
    }
}
