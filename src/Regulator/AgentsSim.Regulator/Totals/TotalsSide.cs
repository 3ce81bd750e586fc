using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Totals;

/// <summary>What <see cref="RegulatorSide"/> puts together for a regulator that sees only totals.</summary>
internal static class TotalsSide
{
    /// <summary>The outcome has no actions, no interventions and no digest.</summary>
    public static async Task<RunOutcome> PlayAsync(
        RegulatorSetup setup, Attempt attempt, RunOptions options, CancellationToken stop, CancellationToken interrupt)
    {
        RunCheckpoint? from = attempt.From;
        using TotalsLog? log = options.Folder is null ? null : OpenLog(options.Folder, setup, from, options.AsksNodes);
        var policy = new TotalsPolicy(setup.Brief.Settings, setup.Steer.Tolerance, from?.Memory);
        ActorLink regulator = await ActorLink.StartAsync(attempt.Scope, policy, options.Progress, stop);
        NodeLinks nodes = NodeLinks.Of(attempt, setup, options);
        var market = new TotalsMarket(setup, nodes, log) { Pace = options.Pace, StopWaiting = stop };

        RecordMarks Marks() => new(History.Before([]), log!.Checkpoint(), Trajectory: []);
        Checkpointer? checkpoints = log is not null && Checkpointer.CanSave(setup)
            ? new(setup, attempt, nodes, regulator, options, Marks)
            : null;
        var conductor = new Conductor(setup, market, regulator, recorder: market)
        {
            Checkpoints = checkpoints,
            Progress = options.Progress,
        };
        RunState end = await conductor.RunAsync(from?.State ?? RunState.AtStart(setup.Brief.Settings), interrupt);

        log?.Complete();
        if (options.Folder is { } folder)
            JsonFile.Write(folder.Boundary, attempt.Inbox.Census.Record());
        RunSummary summary = new TotalsRule(setup).WithoutStandIns(Summaries.Of(end, setup), market.Last);
        return new(summary, Designs: [], Actions: [], Interventions: []) { KnownFeatures = setup.Timing.Departures };
    }

    private static TotalsLog OpenLog(RunFolder folder, RegulatorSetup setup, RunCheckpoint? from, bool hasNoExperimenter)
    {
        RunFiles.Begin(folder, setup);
        TotalsLog log = TotalsLog.Open(folder, setup.Brief.Settings, keepsCaps: hasNoExperimenter, from?.Memory.LogMark);
        OwnFiles.Delete(folder.Summary);
        return log;
    }
}
