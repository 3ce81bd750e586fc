using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Prices;
using AgentsSim.Regulator.Rounds;
using static AgentsSim.Regulator.Phases.RunCommand;
using static AgentsSim.Regulator.Phases.RunEvent;

namespace AgentsSim.Regulator.Phases;

/// <summary>A run's new state, and what is to be done in it.</summary>
internal readonly record struct Transition(RunState State, RunCommand Command);

/// <summary>
/// Decides the phases of a run from each round's <see cref="RoundMeasures"/> and the regulator's decisions. Pure: the conductor
/// carries out its commands. A run that <paramref name="endsByCaller"/> goes on for as long as the outside program does.
/// </summary>
internal sealed class RunMachine(RegulatorSetup setup, bool endsByCaller = false)
{
    private readonly StoppingRule stopping = new(setup, endsByCaller);
    private readonly CapTracker caps = new(setup.Brief.Settings, setup.Steer.Tolerance);
    private readonly int agents = setup.Agents;

    public Transition Step(RunState state, RunEvent happened)
    {
        state = state with { Seconds = Spent(state, happened.Took.TotalSeconds) };
        return happened switch
        {
            Played played => Consulting(AfterRound(state, played)),
            Decided decided => AfterDecision(state, decided),
            EpisodeClosed { Staleness: { } measured } => Onward(AfterFreePlay(state, measured)),
            Designed designed => AfterDesign(Retargeted(state, designed), designed.Result),
            Interrupted => AfterInterrupt(state),
            _ => Onward(state),
        };
    }

    private static PhaseSeconds Spent(RunState state, double seconds) => state.Phase switch
    {
        RunPhase.Probe => state.Seconds with { Probe = state.Seconds.Probe + seconds },
        RunPhase.Design or RunPhase.Redesign => state.Seconds with { Design = state.Seconds.Design + seconds },
        _ => state.Seconds with { Steer = state.Seconds.Steer + seconds },
    };

    private static Transition Consulting(RunState state) =>
        new(state, new Consult(state.LastRound, state.Episode, state.Phase, state.SteerRounds, IsLast: state.Ending is not null));

    private Transition Onward(RunState state)
    {
        if (state.Ending is not null)
            return new(state, new Finish());
        if (state.Phase is RunPhase.Design or RunPhase.Redesign)
            return new(state, new MakeDesign());
        if (state.Issued is { } issued)
            return new(state, new Play(state.Round, issued) { SteerRound = state.SteerRounds - 1 });
        Phase phase = state.RecordedPhase;
        return new(state, new OpenEpisode(state.Round, setup.IsTimed(phase), setup.IsFree(phase), state.Reset));
    }

    private static RunState Scaled(RunState state, Deviation deviation) =>
        state with { Scale = Math.Max(state.Scale, Math.Max(deviation.Largest, deviation.TargetSize)) };

    private RunState AfterRound(RunState state, Played played)
    {
        RoundMeasures measures = caps.Measure(played.Measures, state);
        played = played with { Measures = measures };
        state = CapTracker.WithTotals(state, measures.CapTotals);

        // A run that takes over a saved design has no round 0, so its first round must give the scale.
        double scale = state.Measures is null ? measures.FromTarget.Largest : state.Scale;
        state = state with { Round = state.Round + 1, Measures = measures, Scale = scale };
        if (state.LastRoundSinceReset <= 1 + setup.Timing.LongestInterventionDelay)
            state = Scaled(state, measures.FromTarget);
        if (state.IsSteering)
            state = AfterSteering(state, played);
        else
            state = state with { ProbePaid = state.ProbePaid + measures.Paid };
        state = LimitWatch.After(state, measures.GoalTotals, setup.Brief.Settings);
        if (measures.Undefined is { } undefined)
            return state.End(RunStatus.Diverged, undefined.Describe(setup.Names, state));
        return state;
    }

    // A private event in round r is heard of with x(r + 1), and a new goal is known at x(r). Both begin a segment with x(r).
    private RunState AfterSteering(RunState state, Played played)
    {
        Deviation deviation = played.Measures.FromTarget;
        if (played.Events.Last > state.LastEvent)
        {
            state = Scaled(state, deviation).SplitAt(played.Events.Last);
            state = state with { LastEvent = played.Events.Last, Segment = state.Segment with { PrivateEvent = true } };
        }

        bool isGoalAhead = setup.Brief.Settings.Goals is [.., var last] && last.Round >= state.SteerRounds;
        state = stopping.Judge(state, deviation.Largest, played.InformedAsOf, played.Events.Ahead || isGoalAhead);
        if (state.Ending is null && played.Measures.FromNewTarget is { } fromNewTarget)
        {
            deviation = fromNewTarget;
            state = Scaled(state.SplitAt(state.SteerRounds), deviation);
            int calm = deviation.Largest <= setup.Steer.Tolerance ? 1 : 0;
            state = state with { Segment = state.Segment with { Error = deviation.Largest, CalmRounds = calm } };
        }

        double paid = state.SteerRounds > 0 ? played.Measures.Paid : 0;
        return state with { TotalError = state.TotalError + deviation.SumOfSquares, TotalPaid = state.TotalPaid + paid };
    }

    private Transition AfterDecision(RunState state, Decided decided)
    {
        Decision decision = decided.Decision;
        if (state is { Phase: RunPhase.Probe, Issued: null })
            state = state with { ProbeEpisodes = state.ProbeEpisodes + 1 };
        if (decision.Claim is { } claim)
        {
            Segment segment = state.Segment with { Claim = claim };
            state = state with { Segment = segment, Findings = decision.Findings, LaterProbes = decision.LaterProbes };
        }
        if (decision.NextPhase is { } phase)
            return Entering(state, phase);

        // Not before the round is answered, since one that waits for the design may become the first of steering.
        if (state.Phase == RunPhase.Probe)
            state = state with { ProbeError = state.ProbeError + state.Measures!.FromTarget.SumOfSquares };
        bool isAtLimit = decision.Prices is { } prices ? caps.IsAtBudget(prices, state.SteerRounds) : decided.IsAtLimit;
        if (decision.Interventions is { } issued)
            return Onward(AfterIssuing(CapTracker.WithPrices(state, decision.Prices), issued, isAtLimit));
        return new(AfterEpisode(state, decision), new CloseEpisode());
    }

    // The last round is still unanswered.
    private static Transition Entering(RunState state, RunPhase phase)
    {
        RunCommand command = phase is RunPhase.Design or RunPhase.Redesign ? new MakeDesign() : new AskForAnswer();
        return new(state with { Phase = phase }, command);
    }

    private RunState AfterIssuing(RunState state, double[] issued, bool isAtLimit)
    {
        long updates = state.AgentUpdates + (setup.IsFree(state.RecordedPhase) ? 0 : agents);
        if (state.Phase == RunPhase.Probe)
            return state with { Issued = issued, AgentUpdates = updates, ProbeRounds = state.ProbeRounds + 1 };
        return state with
        {
            Issued = issued,
            AgentUpdates = updates,
            Segment = state.Segment with { Rounds = state.Segment.Rounds + 1 },
            SaturatedRounds = state.SaturatedRounds + (isAtLimit ? 1 : 0),
            IsAtLimit = isAtLimit,
        };
    }

    private RunState AfterEpisode(RunState state, Decision decision)
    {
        state = state with { Issued = null };
        if (state.Reset is null)
            return state with { Episode = state.Episode + 1, Phase = decision.ProbeIsComplete ? RunPhase.Design : state.Phase };
        return decision.Reset is { } reset ? Episodes.After(state, reset, setup.Brief.Settings) : stopping.Left(state);
    }

    private static RunState AfterFreePlay(RunState state, MeasuredStaleness measured) => state with
    {
        AgentUpdates = state.AgentUpdates + measured.Intervention.Count,
        Staleness = state.Staleness?.Plus(measured) ?? measured,
    };

    // The round that waits for a design counts against the target that the design brings, as it would against a new goal's.
    private RunState Retargeted(RunState state, Designed designed)
    {
        if (designed.FromChosenTarget is not { } deviation)
            return state;
        RoundMeasures before = state.Measures!;
        Deviation? fromNewTarget = before.FromNewTarget is null ? null : deviation;
        RoundMeasures after = before with { FromTarget = deviation, FromNewTarget = fromNewTarget };
        state = Scaled(state, deviation) with { Measures = after };
        if (designed.Result.ProbeError is { } observed)
        {
            bool wasSeenLate = setup.IsTimed(Phase.Probe) && setup.Timing.ObservationDelay.Max > 0;
            return state with { ProbeError = wasSeenLate ? double.NaN : observed };
        }
        int calm = deviation.Largest <= setup.Steer.Tolerance ? 1 : 0;
        return state with
        {
            TotalError = state.TotalError - (before.FromNewTarget ?? before.FromTarget).SumOfSquares + deviation.SumOfSquares,
            Segment = state.Segment with { Error = deviation.Largest, CalmRounds = calm, IsSettled = false },
        };
    }

    private Transition AfterDesign(RunState state, DesignResult result)
    {
        if (state.Phase == RunPhase.Redesign)
            return Entering(state.With(result), result.NeedsNewProbe ? RunPhase.ProbeAgain : RunPhase.Steer);

        // A probe without restarts leaves its episode open. Its last round becomes the first of steering, or the last of the run.
        bool isEpisodeOpen = state.Issued is not null;
        if (result.WhyNone is { } why)
        {
            state = state.End(RunStatus.DesignFailed, why);
            return isEpisodeOpen ? Consulting(state with { Phase = RunPhase.Probe }) : Onward(state);
        }
        state = state.With(result) with { Phase = RunPhase.Steer };
        if (!isEpisodeOpen)
            return Onward(state);

        // However far the probe has carried play, steering has not diverged before it has begun.
        state = Scaled(state, state.Measures!.FromTarget);
        return Consulting(AfterSteering(state, new(state.Measures!, InformedAsOf: -1)));
    }

    private Transition AfterInterrupt(RunState state)
    {
        state = endsByCaller ? stopping.Left(state) : state.End(RunStatus.Interrupted, "The run was interrupted.");
        return state.Issued is null ? Onward(state) : new(state, new CloseEpisode());
    }
}
