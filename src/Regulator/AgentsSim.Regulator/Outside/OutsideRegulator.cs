using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator;

/// <summary>A design to steer by at once, with the log that it was checked on.</summary>
public sealed record SavedDesign(ControllerDesign Design, ProbeLog Log);

/// <summary>Our regulator, put together for a market outside. It runs once.</summary>
public sealed class OutsideRegulator : IDisposable
{
    private readonly CallerGoals goals;
    private readonly RegulatorSetup setup;
    private readonly RunFiles files;
    private readonly SavedDesign? saved;

    public OutsideRegulator(RegulatorBrief brief, SteerSettings steer, RandomKey probeKey, RunFolder folder, SavedDesign? saved)
    {
        this.saved = saved;
        goals = new(brief, changed: () => files!.WriteBrief());

        // The caller stands for one node that has all the agents.
        int[] agents = [.. Enumerable.Range(0, brief.NamesOrIds().Count)];
        setup = new(goals.Brief, steer, new(), RecordKind.Csv, probeKey, ObservationKey: default, AgentsOfNode: [agents]);
        files = new(folder, setup, from: null);
    }

    /// <summary>With the targets that the caller has added.</summary>
    public RegulatorBrief Brief => setup.Brief;

    /// <summary>Answers rounds until the caller leaves or there is no design to be had, and completes the folder.</summary>
    /// <param name="first">Null if the caller left before it.</param>
    /// <param name="caller">Plays the next round, or returns null to leave. The round before is already on disk.</param>
    /// <param name="progress">Of a design.</param>
    /// <param name="cancel">Stops a design, because the caller has gone.</param>
    public RunOutcome Run(
        OutsideRound? first, Func<Advice, OutsideRound?> caller, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        RunState start = saved is null ? RunState.AtStart(Brief.Settings) : TakeOver(saved);
        RegulatorMemory? memory = saved is null ? null : new(saved.Log.Episodes, Controller: null, LogMark: []);
        IPolicy policy = Brief.Settings.Policy == PolicyKind.SelfTuning
            ? new SelfTuningPolicy(Brief.Settings, setup.Steer.Tolerance, memory: null)
            : new DesignedPolicy(Brief, setup.ProbeKey, memory, saved?.Design);
        var regulator = new DirectLink(policy, progress, cancel);
        var actions = new BroadcastActions(setup);
        var market = new OutsideMarket(actions, goals, saved, first, caller);
        var recorder = new ActionRecorder(actions, files.Trajectory, start) { FlushEachRound = files.Flush };
        var conductor = new Conductor(setup, market, regulator, recorder) { EndsByCaller = true, Files = files };

        // Every part answers on this thread, so the task is complete when it is returned.
        RunState end = conductor.RunAsync(start, CancellationToken.None).GetAwaiter().GetResult();

        files.Complete();
        RunOutcome outcome = recorder.OutcomeOf(end, setup, clocks: new());
        return outcome.Concluded(market.FactsAt(end), new() { Folder = files.Folder, Explain = FlagWording.Of });
    }

    public void Dispose() => files.Dispose();

    // The design's log opens ours, so that this folder can be verified by itself.
    private RunState TakeOver(SavedDesign design)
    {
        long round = 0;
        foreach ((int index, Episode episode) in design.Log.Episodes.Index())
        {
            foreach ((int k, double[] actions) in episode.Actions.Index())
                files.Log.Write(new(round++, index, Phase.Probe, actions, episode.Interventions.ElementAtOrDefault(k)));
        }
        files.Flush();
        files.Write(design.Design, number: 1, origin: null);
        return new() { Designs = [design.Design], Phase = RunPhase.Steer, Round = round, Episode = design.Log.Episodes.Count };
    }
}
