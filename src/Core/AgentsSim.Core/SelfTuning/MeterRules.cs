namespace AgentsSim.Core.SelfTuning;

/// <summary>Where an agent stands in a round.</summary>
public enum AgentStanding
{
    /// <summary>Within the tolerance of its target, or without a target.</summary>
    OnTarget,

    /// <summary>Off its target and at rest, with an intervention that the budget keeps from going further.</summary>
    HeldAtLimit,

    Unsettled,
}

/// <summary>All that the meters of some agents are told for a round. Each list is in the order of those agents.</summary>
/// <param name="Target">See <see cref="Targets"/>.</param>
/// <param name="Tolerance">How near to its target an action must come.</param>
/// <param name="OpenStep">The step of an agent that is given none, and whose budget has an open side.</param>
public sealed record MeterRules(double[] Target, double Tolerance, double OpenStep)
{
    // With less, complements ring for long under delay. With more, the lead itself sets them ringing.
    private const double Lead = 3;

    // Rounding can keep a large action moving in its last few bits for ever.
    private const double RoundingOfAction = 1e-15;

    /// <summary>The budget's lower limits. Null if there is no budget.</summary>
    public double[]? Min { get; init; }

    public double[]? Max { get; init; }

    /// <summary>η, as one number for all agents or one for each. Null for the usual step.</summary>
    public double[]? Step { get; init; }

    /// <summary>A higher intervention lowers the action.</summary>
    public bool Taxes { get; init; }

    public MeterSetting SettingOf(int agent)
    {
        double low = Min?[agent] ?? double.NegativeInfinity;
        double high = Max?[agent] ?? double.PositiveInfinity;
        double step = Step is null ? MeterSetting.UsualStep(low, high, OpenStep) : Step[Step.Length == 1 ? 0 : agent];
        return MeterSetting.Within(low, high, step, Tolerance) with { Lead = Lead };
    }

    /// <summary>Positive if the agent's intervention should rise.</summary>
    public double GapOf(int agent, double action) => Taxes ? action - Target[agent] : Target[agent] - action;

    /// <param name="agent">Its place in the lists.</param>
    /// <param name="action">Its action in this round.</param>
    /// <param name="earlier">Its action in the round before.</param>
    /// <param name="intervention">The last that its meter has set.</param>
    public AgentStanding StandingOf(int agent, double action, double earlier, double intervention)
    {
        if (Math.Abs(Targets.Excess(action, Target[agent])) <= Tolerance)
            return AgentStanding.OnTarget;
        MeterSetting setting = SettingOf(agent);
        bool isAtRest = Math.Abs(action - earlier) <= Math.Max(setting.Negligible, RoundingOfAction * Math.Abs(action));
        return isAtRest && setting.HoldsBack(intervention, GapOf(agent, action))
            ? AgentStanding.HeldAtLimit
            : AgentStanding.Unsettled;
    }

    /// <summary>Whether the agent is off its target, and the budget keeps its intervention from going further.</summary>
    public bool IsHeldBack(int agent, double action, double intervention) =>
        StandingOf(agent, action, earlier: action, intervention) == AgentStanding.HeldAtLimit;

    /// <summary>Whether the intervention of some agent with a target stands at a limit of the budget.</summary>
    public bool IsAnyAtLimit(ReadOnlySpan<double> interventions)
    {
        if (Min is null || Max is null)
            return false;
        for (int agent = 0; agent < interventions.Length; agent++)
        {
            bool isAtLimit = interventions[agent] <= Min[agent] || interventions[agent] >= Max[agent];
            if (isAtLimit && Targets.IsSet(Target[agent]))
                return true;
        }
        return false;
    }
}
