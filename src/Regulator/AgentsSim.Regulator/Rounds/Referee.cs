using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Rounds;

/// <summary>Keeps the score of a run, and decides when it is over. Pure.</summary>
internal static class Referee
{
    // Far beyond any transient of a stable loop, and far below overflow, so that the log of a diverging run stays readable.
    private const double DivergenceOverScale = 1e6;

    /// <summary>The state once a round's actions are known, with an ending if they end the run.</summary>
    public static RunState Judge(RunState state, double[] actions, RegulatorSetup setup)
    {
        History before = state.Issued is null ? History.Before(actions) : state.Broadcast;
        state = state with { Broadcast = before.Then(actions, setup.Timing.ObservationDelay) };
        double error = Distance(actions, setup.Target);
        if (state.Round <= 1 + setup.Timing.InterventionDelay.Max && state.Stage == Stage.Probe)
            state = state with { Scale = Math.Max(state.Scale, Math.Max(error, Spans.Largest(setup.Target))) };
        if (state.Stage == Stage.Steer)
            return JudgeSteering(
                state with { Error = error, CalmRounds = error <= setup.Steer.Tolerance ? state.CalmRounds + 1 : 0 }, setup);
        return double.IsFinite(error)
            ? state
            : End(
                state, RunStatus.Diverged, "The actions overflowed while probing. Lower regulator.probe.guard, or leave it out.");
    }

    /// <summary>The state once the regulator has answered.</summary>
    public static RunState Advance(RunState state, Decision decision, RegulatorSetup setup)
    {
        if (state is { Stage: Stage.Probe, Issued: null })
            state = state with { ProbeEpisodes = state.ProbeEpisodes + 1 };
        state = state with { Round = state.Round + 1, Issued = decision.Interventions };
        if (decision.Interventions is not { } issued)
            return state with { Episode = state.Episode + 1, Stage = decision.ProbeIsComplete ? Stage.Design : state.Stage };
        state = state with { AgentUpdates = state.AgentUpdates + (setup.IsFree(state.Phase) ? 0 : setup.Agents) };
        if (state.Stage == Stage.Probe)
            return state with { ProbeRounds = state.ProbeRounds + 1 };
        int saturated = setup.Brief.Settings.Design.Budget is { } budget && IsAtLimit(issued, budget) ? 1 : 0;
        return state with { SteerRounds = state.SteerRounds + 1, SaturatedRounds = state.SaturatedRounds + saturated };
    }

    public static RunState End(RunState state, RunStatus status, string? reason) =>
        state with { Ending = status, Reason = reason };

    private static RunState JudgeSteering(RunState state, RegulatorSetup setup)
    {
        if (state.CalmRounds >= SteerSettings.SettledRounds)
            return End(state, RunStatus.Converged, null);
        if (!(state.Error <= DivergenceOverScale * Math.Max(1, state.Scale)))
            return End(state, RunStatus.Diverged,
                $"The actions were {state.Error:G3} from the target after {state.SteerRounds} rounds of steering.");
        return state.SteerRounds < setup.Steer.Rounds
            ? state
            : End(state, RunStatus.NotConverged,
                $"After {state.SteerRounds} rounds of steering the error was {state.Error:G3}, and had not stayed within " +
                $"{setup.Steer.Tolerance:G3} for {SteerSettings.SettledRounds} rounds. " +
                "If it is still falling, raise steer.rounds.");
    }

    // A NaN anywhere gives NaN.
    private static double Distance(double[] actions, double[] target)
    {
        double largest = 0;
        for (int agent = 0; agent < actions.Length; agent++)
            largest = Math.Max(largest, Math.Abs(actions[agent] - target[agent]));
        return largest;
    }

    private static bool IsAtLimit(double[] interventions, Budget budget) =>
        Enumerable.Range(0, interventions.Length)
            .Any(agent => interventions[agent] <= budget.Min[agent] || interventions[agent] >= budget.Max[agent]);
}
