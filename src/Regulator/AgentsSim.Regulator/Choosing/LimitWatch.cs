namespace AgentsSim.Regulator.Choosing;

/// <summary>How play has stood against one of a goal's limits on a total: spend, effort or a cap.</summary>
public sealed record LimitRecord
{
    /// <summary>The total in the last round.</summary>
    public double Last { get; init; }

    /// <summary>The most by which a round of steering passed the limit, or 0.</summary>
    public double PassedBy { get; init; }

    /// <summary>That round.</summary>
    public int? PassedIn { get; init; }

    /// <summary>The same for the probe before steering.</summary>
    public double PassedWhileProbingBy { get; init; }
}

/// <summary>A goal's limit on a total. <c>Index</c> counts the caps.</summary>
internal sealed record TotalLimit(LimitKind Kind, int Index, double Min, double Max);

/// <summary>A goal's limits hold at rest. This follows how far play passes them on its way there. Pure.</summary>
internal static class LimitWatch
{
    /// <summary>Spend and effort if they are limited, and then the caps. Every list here has this order.</summary>
    public static IEnumerable<TotalLimit> LimitsOf(EconomicGoal goal)
    {
        if (goal.Spend is { } spend)
            yield return new(LimitKind.Spend, 0, double.NegativeInfinity, spend);
        if (goal.Effort is { } effort)
            yield return new(LimitKind.Effort, 0, double.NegativeInfinity, effort);
        foreach ((int index, Cap cap) in goal.Caps.Index())
            yield return new(LimitKind.Cap, index, cap.Min, cap.Max);
    }

    /// <summary>A round's totals. Spend and effort are NaN for actions that answer no offer.</summary>
    public static double[] Totals(EconomicGoal goal, double[] actions, double[]? offered, bool areTaxes) =>
    [
        .. LimitsOf(goal).Select(limit => limit.Kind switch
        {
            LimitKind.Cap => Sum(goal.Caps[limit.Index].Weights, actions),
            _ when offered is null => double.NaN,
            LimitKind.Spend => (areTaxes ? -1 : 1) * Sum(offered, actions),
            _ => Sum(offered, offered),
        }),
    ];

    /// <summary>The state with the round that it has just taken in. Its actions answer the limits of the round before.</summary>
    public static RunState After(RunState state, double[]? totals, RegulatorSettings settings)
    {
        if (totals is null)
            return state;
        LimitRecord Next(TotalLimit limit, int place)
        {
            LimitRecord record = (state.Limits.ElementAtOrDefault(place) ?? new()) with { Last = totals[place] };
            double excess = Math.Max(totals[place] - limit.Max, limit.Min - totals[place]);
            if (!state.IsSteering)
                return excess > record.PassedWhileProbingBy ? record with { PassedWhileProbingBy = excess } : record;
            return excess > record.PassedBy ? record with { PassedBy = excess, PassedIn = state.SteerRounds } : record;
        }

        return state with { Limits = [.. LimitsOf(settings.EconomicGoalAt(state.SteerRounds - 1)!).Select(Next)] };
    }

    // In the agents' order, so that every processor gives the same bits.
    private static double Sum(double[] weights, double[] values)
    {
        double sum = 0;
        for (int agent = 0; agent < values.Length; agent++)
            sum += weights[agent] * values[agent];
        return sum;
    }
}
