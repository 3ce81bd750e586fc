using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Regulator.Rounds;
using static AgentsSim.Regulator.Phases.RunCommand;
using static AgentsSim.Regulator.Phases.RunEvent;

namespace AgentsSim.Regulator.Phases;

/// <summary>Decides the phases of a run. Pure: the conductor and the regulator actor only carry out its commands.</summary>
internal sealed class RunMachine(RegulatorSetup setup)
{
    private readonly DelayLine sight = new(setup.Timing.ObservationDelay, setup.ObservationKey);
    private readonly StoppingRule stopping = new(setup);

    public (RunState State, RunCommand Command) Step(RunState state, RunEvent happened)
    {
        state = state with { Seconds = Spent(state, happened.Took.TotalSeconds) };
        if (happened is Designed { Result: var result } && state.Issued is not null)
            return AfterDeferral(state, result);
        state = happened switch
        {
            Played played => AfterRound(state, played),
            Decided decided => AfterDecision(state, decided.Decision),
            EpisodeClosed { Staleness: { } measured } => state with
            {
                AgentUpdates = state.AgentUpdates + measured.Intervention.Count,
                Staleness = state.Staleness?.Plus(measured) ?? measured,
            },
            Designed { Result.WhyNone: { } why } => state.End(RunStatus.DesignFailed, why),
            Designed made => state with { Phase = RunPhase.Steer, Segment = state.Segment with { Design = made.Result.Design } },
            Interrupted => state.End(RunStatus.Interrupted, "The run was interrupted."),
            _ => state,
        };
        return (state, happened switch
        {
            Played => new Consult(Observe(state)),
            Decided when state.Issued is null => new CloseEpisode(),
            Interrupted when state.Issued is not null => new CloseEpisode(),
            _ when state.Ending is not null => new Finish(),
            _ when state.Phase == RunPhase.Design => new MakeDesign(),
            _ when state.Issued is { } issued => new Play(state.Round, issued) { StartsSteering = StartsSteering(state) },
            _ => new OpenEpisode(state.Round, setup.IsTimed(state.RecordedPhase), setup.IsFree(state.RecordedPhase)),
        });
    }

    private static PhaseSeconds Spent(RunState state, double seconds) => state.Phase switch
    {
        RunPhase.Probe => state.Seconds with { Probe = state.Seconds.Probe + seconds },
        RunPhase.Design => state.Seconds with { Design = state.Seconds.Design + seconds },
        _ => state.Seconds with { Steer = state.Seconds.Steer + seconds },
    };

    public static bool IsAtLimit(double[] interventions, Budget budget) => Enumerable.Range(0, interventions.Length)
        .Any(agent => interventions[agent] <= budget.Min[agent] || interventions[agent] >= budget.Max[agent]);

    // Summed in the agents' order, so that every processor gives the same bits.
    private static RunState Tallied(RunState state, double[] actions)
    {
        (double[] target, double[]? offered) = (state.Segment.Target, state.SteerRounds > 0 ? state.Issued : null);
        (double squares, double paid) = (0, 0);
        for (int agent = 0; agent < actions.Length; agent++)
        {
            double gap = actions[agent] - target[agent];
            squares += gap * gap;
            paid += (offered?[agent] ?? 0) * actions[agent];
        }
        return state with { TotalError = state.TotalError + squares, TotalPaid = state.TotalPaid + paid };
    }

    private bool StartsSteering(RunState state) =>
        !setup.Brief.Settings.Probe.Restarts && state is { Phase: RunPhase.Steer, SteerRounds: 1 };

    // The round in which probing ended is still unanswered. It becomes the first of steering, or the last of the run.
    private (RunState, RunCommand) AfterDeferral(RunState state, DesignResult result)
    {
        state = state with { Round = state.Round - 1 };
        if (result.WhyNone is { } why)
        {
            state = state.End(RunStatus.DesignFailed, why);
        }
        else
        {
            state = state with { Phase = RunPhase.Steer, Segment = state.Segment with { Design = result.Design } };
            double[] start = state.Broadcast.Newest;
            state = stopping.Judge(Tallied(state, start), StoppingRule.Distance(start, state.Segment.Target), informedAsOf: -1);
        }
        return (state, new Consult(Observe(state)));
    }

    private RunState AfterRound(RunState state, Played played)
    {
        History before = state.Issued is null ? History.Before(played.Actions) : state.Broadcast;
        state = state with { Broadcast = before.Then(played.Actions, setup.Timing.ObservationDelay) };
        double error = StoppingRule.Distance(played.Actions, state.Segment.Target);
        if (state.Round <= 1 + setup.Timing.InterventionDelay.Max)
            state = state with { Scale = Math.Max(state.Scale, Math.Max(error, Spans.Largest(state.Segment.Target))) };
        if (state.Phase == RunPhase.Steer)
            return stopping.Judge(Tallied(state, played.Actions), error, played.InformedAsOf);
        return double.IsFinite(error)
            ? state
            : state.End(RunStatus.Diverged, "The actions overflowed while probing. Lower regulator.probe.guard, or leave it out.");
    }

    private RunState AfterDecision(RunState state, Decision decision)
    {
        if (state is { Phase: RunPhase.Probe, Issued: null })
            state = state with { ProbeEpisodes = state.ProbeEpisodes + 1 };
        if (decision.IsDeferred)
            return state with { Round = state.Round + 1, Phase = RunPhase.Design };
        state = state with { Round = state.Round + 1, Issued = decision.Interventions };
        if (decision.Interventions is not { } issued)
            return state with { Episode = state.Episode + 1, Phase = decision.ProbeIsComplete ? RunPhase.Design : state.Phase };

        state = state with { AgentUpdates = state.AgentUpdates + (setup.IsFree(state.RecordedPhase) ? 0 : setup.Agents) };
        if (state.Phase == RunPhase.Probe)
            return state with { ProbeRounds = state.ProbeRounds + 1 };
        bool saturated = setup.Brief.Settings.Design.Budget is { } budget && IsAtLimit(issued, budget);
        return state with
        {
            Segment = state.Segment with { Rounds = state.Segment.Rounds + 1 },
            SaturatedRounds = state.SaturatedRounds + (saturated ? 1 : 0),
            LastSteering = issued,
        };
    }

    private Observation Observe(RunState state)
    {
        double[] seen = setup.Timing.ObservationDelay.Max > 0 && setup.IsTimed(state.RecordedPhase)
            ? [.. Enumerable.Range(0, setup.Agents).Select(agent => state.Broadcast.At(sight.Age(state.Round, agent))[agent])]
            : state.Broadcast.Newest;
        return new(state.Round, state.Episode, state.RecordedPhase, seen, IsLast: state.Ending is not null);
    }
}
