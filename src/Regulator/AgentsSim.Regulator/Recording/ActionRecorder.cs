using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Recording;

/// <summary>Records a market whose actions all reach this process: in files, for a watcher, and for the outcome.</summary>
internal sealed class ActionRecorder(BroadcastActions actions, RunFiles? files, RunState from) : IRecorder
{
    // A caller may reset after its last episode, and that must not wipe out the episode's results.
    private double[]? endOfSteering;
    private double[] lastSteering = from.IsSteering ? from.Issued ?? [] : [];

    /// <summary>A caller may end this process at any time, so each round must be on disk before it hears the next.</summary>
    public bool FlushesEachRound { get; init; }

    public IRunWatcher? Watcher { get; init; }

    /// <summary>Whether the watcher may hold up a round of that phase. Free play has no barrier that it could hold.</summary>
    public Func<Phase, bool> CanWait { get; init; } = _ => true;

    public CancellationToken StopWaiting { get; init; }

    public async ValueTask RecordAsync(RunState state, double[] observed, double[]? interventions)
    {
        var round = new RoundRecord(state.LastRound, state.Episode, state.RecordedPhase, actions.History.Newest, interventions)
        {
            SteerRound = state.SteerRounds,
            Chosen = state.Chosen,
            Paid = state.Measures?.Paid,
            Caps = actions.Caps?.RoundOf(state, isLast: interventions is null),
        };
        KeepForOutcome(round);
        files?.Write(round);
        if (FlushesEachRound)
            files?.Flush();
        if (Watcher?.Show(round, observed) is { IsCompleted: false } shown && CanWait(round.Phase))
            await shown.WaitAsync(StopWaiting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public RunOutcome OutcomeOf(RunSummary summary, IReadOnlyList<ControllerDesign> designs) =>
        new(summary, designs, endOfSteering ?? actions.History.Newest, lastSteering);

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
