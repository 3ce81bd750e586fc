using AgentsSim.Common;
using AgentsSim.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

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
        await using var rig = new Rig(Game, 2) { Deadlines = new(TimeSpan.FromSeconds(20)) };
        using var proxy = new Proxy();
        Task run = Task.WhenAll(rig.StartRegulator(new Script { { 120, proxy.Cut } }, proxy), rig.StartNodes());

        await Tool.WaitUntilAsync(() => run.IsCompleted || rig.Warnings.Any(warning => warning.Contains("cannot be reached")));
        proxy.Restore();
        await run;

        Assert.Contains("cannot be reached", rig.Warnings.First());
        Assert.Equal(await Undisturbed.Value, Sample.TrajectoryIn(rig.Folder.Root));
    }

    [Fact]
    public async Task A_run_that_waits_longer_than_every_silence_is_no_fault()
    {
        await using var rig = new Rig(Game, 2) { Deadlines = new(TimeSpan.FromSeconds(20)) };
        var script = new Script { [30] = _ => Task.Delay(rig.Deadlines.Silence + TimeSpan.FromSeconds(3)) };

        await Task.WhenAll(rig.StartRegulator(script), rig.StartNodes());

        Assert.Empty(rig.Warnings);
        Assert.Equal(script.Shown.Distinct(), script.Shown);
    }

    [Fact]
    public async Task A_node_that_stays_away_is_named_and_the_run_can_be_finished_later()
    {
        await using var rig = new Rig(Game, 2) { Deadlines = new(TimeSpan.FromSeconds(10)) };
        using var leave = new CancellationTokenSource();
        Task first = rig.StartNode(rig.Files.Nodes[0]), second = rig.StartNode(rig.Files.Nodes[1], interrupt: leave.Token);
        var script = new Script { [100] = _ => Task.Delay(100), [150] = _ => Task.WhenAll(leave.CancelAsync(), second) };

        var atRegulator = await Assert.ThrowsAsync<MachineException>(() => rig.StartRegulator(script));
        Assert.StartsWith("node-2 stayed away for 10 s", atRegulator.Message, StringComparison.Ordinal);
        Assert.Contains("gave up on node-2", (await Assert.ThrowsAsync<MachineException>(() => first)).Message);

        rig.Deadlines = new(Sample.Patience);
        var resumed = new Script();
        await Task.WhenAll(rig.StartNodes(), rig.StartRegulator(resumed));
        Assert.InRange(resumed.Shown[0], 100, 151);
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
    public async Task Free_play_reaches_the_target_across_nodes()
    {
        Scenario free = Sample.Load("timing={mode: free, during: steering}", "steer={rounds: 5000, tolerance: 1.0e-3}");
        await using var rig = new Rig(free, 2);
        Task nodes = rig.StartNodes();

        RunOutcome outcome = await rig.StartRegulator();
        await nodes;

        Assert.Equal(RunStatus.Converged, outcome.Summary.Status);
        Assert.True(outcome.Summary.Staleness!.Neighbor.Count > 0);
    }
}
