using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Recording;

/// <summary>Records a market whose actions are all at hand: in files, for a watcher, and for the outcome.</summary>
internal sealed class ActionRecorder(BroadcastActions actions, TrajectoryRecorder? trajectory, RunState from) : IRecorder
{
    // A caller may reset after its last episode, and that must not wipe out the episode's results.
    private double[]? endOfSteering;
    private double[] lastSteering = from.IsSteering ? from.Issued ?? [] : [];

    /// <summary>A caller may end this process at any time, so each round must be on disk before it hears the next.</summary>
    public Action? FlushEachRound { get; init; }

    public IRunWatcher? Watcher { get; init; }

    /// <summary>Whether the watcher may hold up a round of that phase. Free play has no barrier that it could hold.</summary>
    public Func<Phase, bool> CanWait { get; init; } = _ => true;

    public CancellationToken StopWaiting { get; init; }

    public async ValueTask RecordAsync(RunState state, double[] observed, double[]? interventions)
    {
        if (Record(state, observed, interventions) is { IsCompleted: false } shown && CanWait(state.RecordedPhase))
            await shown.WaitAsync(StopWaiting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The round is on record when this returns. The task completes when the watcher lets the run go on.</summary>
    public Task Record(RunState state, double[] observed, double[]? interventions)
    {
        var round = new RoundRecord(state.LastRound, state.Episode, state.RecordedPhase, actions.History.Newest, interventions)
        {
            SteerRound = state.SteerRounds,
            Chosen = state.Chosen,
            Paid = state.Measures?.Paid,
            Caps = actions.Caps?.RoundOf(ShadowPrices.In(state, state.SteerRounds), isLast: interventions is null),
        };
        KeepForOutcome(round);
        trajectory?.Write(round);
        FlushEachRound?.Invoke();
        return Watcher?.Show(round, observed) ?? Task.CompletedTask;
    }

    /// <summary>The outcome of a run, with all that its summary can say before the verdict.</summary>
    public RunOutcome OutcomeOf(RunState end, RegulatorSetup setup, ClockRecord clocks)
    {
        double[] reached = endOfSteering ?? actions.History.Newest;
        RunSummary summary = clocks.Explain(Summaries.Of(end, setup));
        summary = HeldAgents.NamedIn(summary, setup.Brief, setup.Steer, reached, lastSteering);
        return new(summary, end.Designs, reached, lastSteering);
    }

    private void KeepForOutcome(RoundRecord round)
    {
        if (round is { Phase: Phase.Steer, Interventions: { } issued })
        {
            lastSteering = issued;
            endOfSteering = null;
        }
        else if (round.SteerRound > 0)
        {
            endOfSteering = round.Actions;
        }
    }
}
