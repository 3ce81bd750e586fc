namespace AgentsSim.Regulator.Prices;

/// <summary>Carries a run's <see cref="CapState"/> from round to round, and measures the rounds that prices steer.</summary>
internal sealed class CapTracker(RegulatorSettings settings, double tolerance)
{
    private readonly PriceSchedule schedule = new(settings, tolerance);

    /// <summary>The state with a round's totals in it. The prices stay until the regulator has answered.</summary>
    public static RunState WithTotals(RunState state, double[]? totals) =>
        totals is null ? state : state with { Caps = new(totals, state.Caps?.Prices ?? new double[totals.Length]) };

    public static RunState WithPrices(RunState state, double[]? prices) =>
        prices is null ? state : state with { Caps = state.Caps! with { Prices = prices } };

    /// <summary>The market's measures, with the caps in the target's place if prices steer.</summary>
    /// <param name="measures">Of the round that was just played.</param>
    /// <param name="state">The run before it has taken in that round.</param>
    public RoundMeasures Measure(RoundMeasures measures, RunState state)
    {
        if (!schedule.SetsPrices || measures.CapTotals is not { } totals)
            return measures;
        PriceRule[] rules = schedule.At(state.SteerRounds - 1);
        bool endsAtRest = settings.Policy == PolicyKind.SelfTuning;
        return measures with
        {
            FromTarget = CapMeasures.Of(rules, totals, state.Caps),
            NoneUnsettled = endsAtRest && state.Caps is { } before
                && CapMeasures.IsNoneUnsettled(rules, totals, before, tolerance),
            FromNewTarget = settings.NewGoalAt(state.SteerRounds) is null
                ? null
                : CapMeasures.Of(schedule.At(state.SteerRounds), totals, state.Caps),
        };
    }

    /// <summary>Whether some price for that round of steering is the highest that the budget allows.</summary>
    public bool IsAtBudget(double[] prices, int steerRound) =>
        schedule.At(steerRound).Where((rule, cap) => rule.IsAtBudget(prices[cap])).Any();
}
