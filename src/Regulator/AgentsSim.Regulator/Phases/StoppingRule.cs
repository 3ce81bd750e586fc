using AgentsSim.Regulator.Prices;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Phases;

/// <summary>Decides when steering is over. Pure.</summary>
internal sealed class StoppingRule(RegulatorSetup setup, bool endsByCaller = false)
{
    // Far beyond any transient of a stable loop, and far below overflow, so that the log of a diverging run stays readable.
    private const double DivergenceOverScale = 1e6;

    // The same for meters, which cannot know the other agents' early errors, and so go by the target's size alone.
    private const double DivergenceOverTarget = 1e12;

    private readonly double calmRounds = setup.Timing.CalmRounds;
    private readonly bool byPrices = setup.Brief.Settings.SteersByPrices;

    /// <summary>Under the self-tuning policy, an action has diverged only once it is further than this from its target.</summary>
    public static double RunawayDistance(double targetSize) => DivergenceOverTarget * Math.Max(1, targetSize);

    /// <summary>How many rounds older than an intervention the actions can be that it was computed from.</summary>
    public static int LagOf(RegulatorSetup setup) => setup.Timing.ObservationDelay.Max + setup.Brief.Settings.Every - 1;

    /// <summary>The ending of a run whose caller has left: how its last round stood.</summary>
    public RunState Left(RunState state)
    {
        state = Episodes.LastPlayed(state);
        if (state.Segment.Error is not { } error)
        {
            return state.Phase == RunPhase.Steer
                ? state.End(RunStatus.NotConverged, "The caller left before the first round.")
                : state.End(RunStatus.DesignFailed, $"The caller left after {state.ProbeRounds} rounds of probing.");
        }
        if (!state.Segment.IsSettled)
        {
            return IfDiverged(state, error) ?? state.End(
                RunStatus.NotConverged,
                $"The caller left after {state.SteerRounds} rounds of steering. The error was {error:G3}, and play had not " +
                $"settled within {setup.Steer.Tolerance:G3}.{(Probing(state) is { } probing ? " " + probing : "")}");
        }

        // The calm is counted back from the last intervention, even one that was never answered.
        int unanswered = state.Issued is null ? 0 : 1;
        Segment last = state.Segment with { CalmRounds = state.Segment.CalmRounds + unanswered };
        return (state with { Segment = last }).End(RunStatus.Converged, null);
    }

    private static string? Probing(RunState state) => state.LaterProbes is [.., { Outcome: ProbeOutcome.Unfinished } probe]
        ? $"The regulator was still probing: it had begun a new probe in round {probe.FromRound}, and was not yet steering " +
          "to the target again."
        : null;

    private RunState? IfDiverged(RunState state, double error)
    {
        double most = DivergenceOverScale * Math.Max(1, state.Scale);
        if (setup.Brief.Settings.Policy == PolicyKind.SelfTuning && !byPrices && !endsByCaller)
            most = Math.Max(most, RunawayDistance(state.Measures!.FromTarget.TargetSize));
        if (double.IsFinite(error) && error <= most)
            return null;
        string how = byPrices ? CapWords.Diverged(error) : $"The actions were {error:G3} from the target";
        return state.End(RunStatus.Diverged, $"{how} after {state.SteerRounds} rounds of steering.");
    }

    /// <summary>The state once a round's error is known, with an ending if that ends the run.</summary>
    public RunState Judge(RunState state, double error, int informedAsOf, bool eventsAhead)
    {
        int rounds = state.SteerRounds;
        int calm = error <= setup.Steer.Tolerance ? state.Segment.CalmRounds + 1 : 0;
        int rest = state.Measures is { NoneUnsettled: true } ? state.Segment.RestRounds + 1 : 0;
        LateErrors late = state.Segment.Late.With(error, rounds, setup.Steer.Rounds);

        // Settled means that everyone has answered the calm itself: the neighbors in it, and interventions computed from it.
        long step = setup.Brief.Settings.Probe.Restarts ? rounds : state.LastRound;
        bool Settles(int calm) => calm >= calmRounds && informedAsOf >= step + 1 - calm + LagOf(setup);
        Segment judged = state.Segment with
        {
            Error = error,
            CalmRounds = calm,
            RestRounds = rest,
            Late = late,
            IsSettled = Settles(calm),
        };
        state = state with { Segment = judged, SecondHalf = state.SecondHalf.With(error, rounds, setup.Steer.Rounds) };
        if (endsByCaller)
            return state;
        if (state.Segment.IsSettled && !eventsAhead)
            return state.End(RunStatus.Converged, null);
        if (calm == 0 && Settles(rest) && !eventsAhead)
        {
            string where = byPrices ? "with a price at its limit" : $"{error:G3} from the target, as near as the budget allows";
            return state.End(RunStatus.NotConverged, $"After {rounds} rounds of steering play came to rest {where}.");
        }
        if (IfDiverged(state, error) is { } diverged)
            return diverged;
        if (rounds < setup.Steer.Rounds)
            return state;
        if (eventsAhead)
            return state.End(RunStatus.NotConverged, $"After {rounds} rounds an event was still to come. Raise steer.rounds.");
        if (Probing(state) is { } probing)
        {
            string shorten = setup.Brief.Settings.Probe.Rounds is { } length
                ? $", or lower regulator.probe.rounds, which makes each probe take {length} rounds"
                : "";
            string reason = $"After {rounds} rounds the error was {error:G3}. {probing} Raise steer.rounds{shorten}.";
            return state.End(RunStatus.NotConverged, reason);
        }
        string shortfall = calm >= SteerSettings.SettledRounds
            ? "but some agent had yet to respond in full to current information. Raise steer.rounds to see " +
                "whether it stays there."
            : $"and had not stayed within {setup.Steer.Tolerance:G3} for {SteerSettings.SettledRounds} rounds. " +
                late.Describe(setup.Timing.IsNoisy, state.IsAtLimit && !byPrices, Settles);
        return state.End(RunStatus.NotConverged, $"After {rounds} rounds of steering the error was {error:G3}, {shortfall}");
    }
}
