using AgentsSim.Hosting.Cluster.Launching;
using AgentsSim.Regulator;
using Serilog;

namespace AgentsSim.Hosting.Cluster;

/// <summary>Runs a scenario on this machine in a process for the regulator and one for each node.</summary>
public static class LocalCluster
{
    /// <summary>Refuses what <see cref="RunAsync"/> would, for a caller that has not touched its folder yet.</summary>
    public static void Check(Scenario scenario, int nodes)
    {
        NodeCount.Check(nodes, scenario.Game.Agents);
        _ = Deadlines.Of();
    }

    /// <summary>What the members add to the run folder.</summary>
    public static IEnumerable<string> Names(int nodes) =>
        MemberFiles.NamesFor(nodes).SelectMany(file => (string[])[$"nodes/{file}", $"nodes/{LaunchedMember.LogOf(file)}"]);

    /// <summary>
    /// Like <c>SimulationHost.RunAsync</c>, but it needs a folder. <paramref name="warn"/> hears of faults that the run
    /// recovers from.
    /// </summary>
    public static async Task<RunOutcome> RunAsync(
        Scenario scenario, int nodes, RunOptions options, Action<string> warn, CancellationToken interrupt)
    {
        RunFolder folder = options.Folder ?? throw new ArgumentException("The processes meet in a run folder.", nameof(options));
        options = Deployment.Explaining(scenario, options);
        options.Progress?.Report(new("Placing the agents"));
        string[] files = WriteFiles(scenario, nodes, folder, out RegulatorSetup? recorded);
        using ExperimentRecorder? recorder = recorded is null ? null : new(recorded, options);
        RunSummary summary;
        try
        {
            interrupt.ThrowIfCancellationRequested();
            using CallerRelay? relay = options.Caller is { } caller ? new(caller, scenario.Timing.Mode, interrupt) : null;
            bool isLong = scenario.Steer.Rounds > new SteerSettings().Rounds;
            await using var launcher = new Launcher(files, folder, options, warn)
            {
                Relay = relay,
                Recorder = recorder,
                OptimizesEarly = isLong,
            };
            summary = await launcher.RunAsync(interrupt);
        }
        finally
        {
            // A resumed run makes them again from the scenario.
            Array.ForEach(files, OwnFiles.Delete);
            // The members are killed, so they cannot seal their own logs.
            Array.ForEach(files, file => OwnFiles.Seal(LaunchedMember.LogOf(file)));
            Scratch.SweepResults(folder.Root);
        }
        PlayFeature[] features = [.. scenario.Game.Features(), .. scenario.Timing.Features()];
        var facts = new Facts(features, scenario.Regulator)
        {
            History = new GameHistory(scenario),
            Game = new PlayedGame(scenario),
        };
        RunOutcome outcome = recorder?.Complete(summary) ?? SavedOutcome.Read(folder, summary);
        return outcome.Concluded(facts, options);
    }

    private static string[] WriteFiles(Scenario scenario, int nodes, RunFolder folder, out RegulatorSetup? recorded)
    {
        var files = MemberFiles.Of(scenario, Topology.Launched(nodes), resumed: folder);
        Log.Information(
            "{Crossing} of {Links} links cross between {Nodes} nodes", files.CrossingLinks, scenario.Game.Network.Links, nodes);
        OwnFiles.Track(folder.Root);
        files.WriteTo(folder.Nodes);
        recorded = files.Recorded;
        return [.. files.All.Select(file => file.PathIn(folder.Nodes))];
    }
}
