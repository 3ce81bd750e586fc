using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Prices;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// The experimenter's record of one attempt at a run whose regulator sees only totals. It puts the nodes' parts of each round
/// together, and takes them through the same <see cref="RunMachine"/> and recorder as a regulator that sees actions would. So the
/// trajectory, the digest and the summary are the same. It only follows: the regulator ends the run. Not thread-safe.
/// </summary>
internal sealed class WholeRecord : IDisposable
{
    private const string CheckpointName = "record";

    private readonly RegulatorSetup setup;
    private readonly RunFolder? folder;
    private readonly RunMachine machine;
    private readonly BroadcastActions actions;
    private readonly TrajectoryRecorder? trajectory;
    private readonly ActionRecorder recorder;
    private RunState state;
    private ClockRecord clocks = new();

    /// <summary><paramref name="setup"/> is what the regulator would be given if it saw the actions.</summary>
    public WholeRecord(RegulatorSetup setup, RunFolder? folder, IRunWatcher? watcher, long? resumeFrom)
    {
        this.setup = setup;
        this.folder = folder;
        RunCheckpoint? from = resumeFrom is { } round ? RunCheckpoint.Read(PathOf(round), folder!, setup) : null;
        machine = new(setup);
        actions = new(setup, from?.Broadcast);
        state = from?.State ?? RunState.AtStart(setup.Brief.Settings);
        if (folder is not null)
        {
            OwnFiles.Track(folder.Root);
            trajectory = RunFiles.OpenTrajectory(folder, setup, from);
        }
        recorder = new(actions, trajectory, state) { Watcher = watcher };
    }

    /// <summary>Takes a part from each node. The task completes when the watcher lets the run go on.</summary>
    public Task Add(IReadOnlyList<NodeReport.Played> parts)
    {
        EventMarks events = EventMarks.None;
        foreach (NodeReport.Played part in parts)
            events = events.With(new(part.Marks.LastEvent, part.Marks.EventsAhead));
        var round = new GatheredActions(Joined(parts, part => part.Actions), parts.Min(part => part.Marks.InformedAsOf));
        state = machine.Step(state, actions.TakeIn(round with { Events = events }, state)).State;

        double[]? issued = parts[0].Interventions is null ? null : Joined(parts, part => part.Interventions!);
        double[]? prices = parts[0].Prices is [] ? null : parts[0].Prices;
        Task shown = recorder.Record(CapTracker.WithPrices(state, prices), actions.Observe(state), issued);
        if (issued is not null)
        {
            var decision = new Decision(issued) { Prices = prices };
            var decided = new RunEvent.Decided(decision) { IsAtLimit = actions.IsAtLimit(issued, state.SteerRounds) };
            state = machine.Step(state with { Ending = null, Reason = null }, decided).State;
        }
        return shown;
    }

    public void Save(long round, long keep)
    {
        var nothingLearned = new RegulatorMemory(Probe: [], Controller: null, LogMark: []);
        new RunCheckpoint(state, actions.History, nothingLearned, trajectory!.Checkpoint(), new([])).Save(PathOf(round), setup);
        CheckpointFile.DeleteOthers(folder!.Checkpoints, CheckpointName, round, keep);
    }

    /// <summary>Takes what each node measured in free mode.</summary>
    public void End(IReadOnlyList<FreePlayMeasures> ofNodes)
    {
        if (ofNodes is [])
            return;
        MeasuredStaleness staleness = ofNodes
            .Select(node => MeasuredStaleness.Of(node.Agents, new(node.Observations, node.ObservationMean, node.ObservationMax)))
            .Aggregate((some, more) => some.Plus(more));
        state = machine.Step(state, new RunEvent.EpisodeClosed(staleness)).State;
        clocks = new(staleness.Intervention.Count, ofNodes.Average(node => node.Seconds) * setup.Timing.TurnsPerSecond);
    }

    /// <summary>Completes the files, and fills in all that the regulator's own summary lacks.</summary>
    public RunOutcome Complete(RunSummary ofRegulator)
    {
        RunState end = state.Ending == ofRegulator.Status ? state : state.End(ofRegulator.Status, ofRegulator.Reason);
        end = end with { Seconds = ofRegulator.Seconds };
        RunOutcome outcome = recorder.OutcomeOf(end, setup, clocks);
        return outcome with { Summary = outcome.Summary with { Sees = Visibility.Totals }, Digest = trajectory?.Complete() };
    }

    public void Dispose() => trajectory?.Dispose();

    private string PathOf(long round) => CheckpointFile.PathOf(folder!.Checkpoints, CheckpointName, round);

    private double[] Joined(IReadOnlyList<NodeReport.Played> parts, Func<NodeReport.Played, double[]> valuesOf)
    {
        if (parts is [var only])
            return valuesOf(only);
        double[] all = GC.AllocateUninitializedArray<double>(setup.Agents);
        foreach (NodeReport.Played part in parts)
            Batches.Place(valuesOf(part), offset: 0, setup.AgentsOfNode[part.Node], all);
        return all;
    }
}
