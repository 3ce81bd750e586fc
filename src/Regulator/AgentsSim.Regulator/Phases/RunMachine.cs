using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Regulator.Rounds;
using static AgentsSim.Regulator.Phases.RunCommand;
using static AgentsSim.Regulator.Phases.RunEvent;

namespace AgentsSim.Regulator.Phases;

/// <summary>
/// Decides the phases of a run. Pure: the conductor and the regulator actor only carry out its commands. A run that
/// <paramref name="endsByCaller"/> goes on for as long as the outside program does.
/// </summary>
internal sealed class RunMachine(RegulatorSetup setup, bool endsByCaller = false)
{
    private readonly DelayLine sight = new(setup.Timing.ObservationDelay, setup.ObservationKey);
    private readonly StoppingRule stopping = new(setup, endsByCaller);

    public (RunState State, RunCommand Command) Step(RunState state, RunEvent happened)
    {
        state = state with { Seconds = Spent(state, happened.Took.TotalSeconds) };
        if (happened is Designed { Result: var result } && (state.Issued is not null || state.Phase == RunPhase.Redesign))
            return AfterDeferral(state, result);
        state = happened switch
        {
            Played played => AfterRound(state, played),
            Decided { Decision: { Interventions: null, Reset: var reset } } when state.Reset is not null =>
                reset is null ? stopping.Left(state with { Issued = null }) : Episodes.After(state, reset, setup.Brief.Settings),
            Decided decided => AfterDecision(state, decided.Decision),
            EpisodeClosed { Staleness: { } measured } => state with
            {
                AgentUpdates = state.AgentUpdates + measured.Intervention.Count,
                Staleness = state.Staleness?.Plus(measured) ?? measured,
            },
            Designed { Result.WhyNone: { } why } => state.End(RunStatus.DesignFailed, why),
            Designed made => state.With(made.Result) with { Phase = RunPhase.Steer },
            Interrupted when endsByCaller => stopping.Left(state),
            Interrupted => state.End(RunStatus.Interrupted, "The run was interrupted."),
            _ => state,
        };
        return (state, happened switch
        {
            Played => new Consult(Observe(state)),
            Decided { Decision.IsDeferred: false } when state.Issued is null => new CloseEpisode(),
            Interrupted when state.Issued is not null => new CloseEpisode(),
            _ when state.Ending is not null => new Finish(),
            _ when state.Phase is RunPhase.Design or RunPhase.Redesign => new MakeDesign(),
            _ when state.Issued is { } issued => new Play(state.Round, issued) { SteerRound = state.SteerRounds - 1 },
            _ => new OpenEpisode(state.Round, setup.IsTimed(state.RecordedPhase), setup.IsFree(state.RecordedPhase), state.Reset),
        });
    }

    private static PhaseSeconds Spent(RunState state, double seconds) => state.Phase switch
    {
        RunPhase.Probe => state.Seconds with { Probe = state.Seconds.Probe + seconds },
        RunPhase.Design or RunPhase.Redesign => state.Seconds with { Design = state.Seconds.Design + seconds },
        _ => state.Seconds with { Steer = state.Seconds.Steer + seconds },
    };

    public static bool IsAtLimit(double[] interventions, Budget budget)
    {
        for (int agent = 0; agent < interventions.Length; agent++)
        {
            if (interventions[agent] <= budget.Min[agent] || interventions[agent] >= budget.Max[agent])
                return true;
        }
        return false;
    }

    private static RunState Scaled(RunState state, double error) =>
        state with { Scale = Math.Max(state.Scale, Math.Max(error, Spans.Largest(state.Target))) };

    private static RunState Tallied(RunState state, double[] actions) => state with
    {
        TotalError = state.TotalError + RoundSums.SquaredError(actions, state.Target),
        TotalPaid = state.TotalPaid + RoundSums.Paid(state.SteerRounds > 0 ? state.Issued : null, actions),
    };

    // The round that asked for the design is still unanswered. If probing ended in it, it becomes the first of steering, or the
    // last of the run.
    private (RunState, RunCommand) AfterDeferral(RunState state, DesignResult result)
    {
        state = state with { Round = state.Round - 1 };
        RunState steering = state.With(result) with { Phase = RunPhase.Steer };
        state = result.WhyNone is { } why ? state.End(RunStatus.DesignFailed, why)
            : state.Phase == RunPhase.Redesign ? steering
            : AfterSteering(steering, new(state.Broadcast.Newest, InformedAsOf: -1));
        return (state, new Consult(Observe(state)));
    }

    private RunState AfterRound(RunState state, Played played)
    {
        History before = state.Issued is null ? History.Before(played.Actions) : state.Broadcast;
        state = state with { Broadcast = before.Then(played.Actions, setup.Timing.ObservationDelay) };
        double error = StoppingRule.Distance(played.Actions, state.Target);
        if (RoundSinceReset(state) <= 1 + setup.Timing.LongestInterventionDelay)
            state = Scaled(state, error);
        if (state.Phase == RunPhase.Steer)
            state = AfterSteering(state, played);
        else
            state = state with { ProbePaid = state.ProbePaid + RoundSums.Paid(state.Issued, played.Actions) };
        return double.IsFinite(error) || UndefinedAction.In(played.Actions, setup.Names, state) is not { } undefined
            ? state
            : state.End(RunStatus.Diverged, undefined);
    }

    // A private event in round r is heard of with x(r + 1), and a new goal is known at x(r). Both begin a segment with x(r).
    private RunState AfterSteering(RunState state, Played played)
    {
        double error = StoppingRule.Distance(played.Actions, state.Target);
        if (played.Events.Last > state.LastEvent)
        {
            state = Scaled(state, error).SplitAt(played.Events.Last) with { LastEvent = played.Events.Last };
            state = state with { Segment = state.Segment with { PrivateEvent = true } };
        }
        RegulatorSettings settings = setup.Brief.Settings;
        bool eventsAhead = played.Events.Ahead || (settings.Goals is [.., var last] && last.Round >= state.SteerRounds);
        state = stopping.Judge(state, error, played.InformedAsOf, eventsAhead);
        if (state.Ending is null && settings.NewGoalAt(state.SteerRounds) is { } goal)
        {
            error = StoppingRule.Distance(played.Actions, goal.Target);
            state = Scaled(state.SplitAt(goal.Round) with { Target = goal.Target }, error);
            int calm = error <= setup.Steer.Tolerance ? 1 : 0;
            state = state with { Segment = state.Segment with { Error = error, CalmRounds = calm } };
        }
        return Tallied(state, played.Actions);
    }

    private RunState AfterDecision(RunState state, Decision decision)
    {
        if (state is { Phase: RunPhase.Probe, Issued: null })
            state = state with { ProbeEpisodes = state.ProbeEpisodes + 1 };

        // Actions that wait for a design are shown again, and may then be the first of steering.
        if (state.RecordedPhase == Phase.Probe && !decision.IsDeferred)
            state = state with { ProbeError = state.ProbeError + RoundSums.SquaredError(state.Broadcast.Newest, state.Target) };
        if (decision.Standing is { } standing)
        {
            state = state with
            {
                Segment = state.Segment with { Standing = standing },
                Findings = decision.Findings,
                LaterProbes = decision.LaterProbes,
            };
        }
        state = state with { Round = state.Round + 1 };
        if (decision.IsDeferred)
            return state with { Phase = state.Phase == RunPhase.Steer ? RunPhase.Redesign : RunPhase.Design };
        state = state with { Issued = decision.Interventions };
        if (decision.Interventions is not { } issued)
            return state with { Episode = state.Episode + 1, Phase = decision.ProbeIsComplete ? RunPhase.Design : state.Phase };

        state = state with { AgentUpdates = state.AgentUpdates + (setup.IsFree(state.RecordedPhase) ? 0 : setup.Agents) };
        if (state.Phase == RunPhase.Probe)
            return state with { ProbeRounds = state.ProbeRounds + 1 };
        bool saturated = setup.Brief.Settings.GoalAt(state.SteerRounds).Budget is { } budget && IsAtLimit(issued, budget);
        return state with
        {
            Segment = state.Segment with { Rounds = state.Segment.Rounds + 1 },
            SaturatedRounds = state.SaturatedRounds + (saturated ? 1 : 0),
            LastSteering = issued,
        };
    }

    private static long RoundSinceReset(RunState state) => state.Reset is null ? state.Round : state.SteerRounds;

    private double[] SeenLate(RunState state)
    {
        DelayLine line = state.Reset is { } reset
            ? new(setup.Timing.ObservationDelay, reset.Key("observation", setup.ObservationKey))
            : sight;
        long round = RoundSinceReset(state);
        return [.. Enumerable.Range(0, setup.Agents).Select(agent => state.Broadcast.At(line.Age(round, agent))[agent])];
    }

    private Observation Observe(RunState state)
    {
        double[] seen = setup.Timing.ObservationDelay.Max > 0 && setup.IsTimed(state.RecordedPhase)
            ? SeenLate(state)
            : state.Broadcast.Newest;
        return new(state.Round, state.Episode, state.RecordedPhase, seen, IsLast: state.Ending is not null)
        {
            SteerRound = state.SteerRounds,
        };
    }
}
