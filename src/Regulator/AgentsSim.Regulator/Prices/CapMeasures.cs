namespace AgentsSim.Regulator.Prices;

/// <summary>
/// Measures a round of a run that is steered by prices. It reads only totals and prices, so the run ends in the same round
/// whether or not the regulator also sees the actions. Pure.
/// </summary>
internal static class CapMeasures
{
    /// <summary>
    /// A cap's error is its residual, or how far its total has just moved if that is more: a cap that is slack has not settled
    /// while play is still heading for it.
    /// </summary>
    public static Deviation Of(PriceRule[] rules, double[] totals, CapState? before)
    {
        double largest = 0;
        double squares = 0;
        double size = 0;
        for (int cap = 0; cap < rules.Length; cap++)
        {
            PriceRule rule = rules[cap];
            double residual = rule.Residual(totals[cap], before?.Prices[cap] ?? 0);
            largest = Math.Max(largest, Math.Max(residual, Movement(rule, cap, totals, before)));
            squares += residual * residual;
            size = Math.Max(size, SizeOf(rule));
        }
        return new(largest, squares, size);
    }

    /// <summary>Whether every cap has settled, or is at rest and broken with its price at its limit.</summary>
    public static bool IsNoneUnsettled(PriceRule[] rules, double[] totals, CapState before, double tolerance)
    {
        for (int cap = 0; cap < rules.Length; cap++)
        {
            PriceRule rule = rules[cap];
            double movement = Movement(rule, cap, totals, before);
            bool isSettled = movement <= tolerance && rule.Residual(totals[cap], before.Prices[cap]) <= tolerance;
            bool isHeld = movement <= rule.Ceiling.Negligible && rule.IsHeldBack(totals[cap], before.Prices[cap]);
            if (!isSettled && !isHeld)
                return false;
        }
        return true;
    }

    private static double Movement(PriceRule rule, int cap, double[] totals, CapState? before) =>
        before is null ? 0 : rule.Distance(totals[cap], before.Totals[cap]);

    // What divergence is measured against: the limits, and what one step of a price does to agents who answer it one for one.
    private static double SizeOf(PriceRule rule)
    {
        double[] sizes = [rule.Cap.Min, rule.Cap.Max, Math.Max(rule.Ceiling.Step, rule.Floor.Step) * rule.Scale.SumOfSquares];
        return sizes.Where(double.IsFinite).Max(Math.Abs) / rule.Scale.Largest;
    }
}
