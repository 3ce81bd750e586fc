using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Prices;

/// <summary>Adds the caps to the summary of a run, and says which of them are broken and why. Pure.</summary>
internal static class CapEnding
{
    private const int MostNamed = 3;

    public static RunSummary AddTo(RunSummary summary, RunState state, RegulatorSetup setup)
    {
        if (state.Caps is not { } caps || state.Segment.Error is null)
            return summary;
        var schedule = new PriceSchedule(setup.Brief.Settings, setup.Steer.Tolerance);
        PriceRule[] rules = schedule.At(state.SteerRounds - 1);
        double[] quoted = schedule.Quoted(caps.Prices);
        bool hasPrices = schedule.SetsPrices && setup.Brief.Settings.Policy is PolicyKind.SelfTuning or PolicyKind.Integral;

        // On the way to a target, every action may be off by the tolerance.
        double Allowance(WeightScale scale) => setup.Steer.Tolerance * (schedule.SetsPrices ? 1 : scale.Sum / scale.Largest);
        CapSummary Summarize(PriceRule rule, int cap)
        {
            double total = caps.Totals[cap];
            bool isMet = rule.Breach(total) <= Allowance(rule.Scale);
            return new(rule.Cap.Name, Finite(total), quoted[cap])
            {
                Min = Finite(rule.Cap.Min),
                Max = Finite(rule.Cap.Max),
                Met = isMet,
                AtLimit = hasPrices && !isMet && rule.IsHeldBack(total, caps.Prices[cap]),
            };
        }

        CapSummary[] each = [.. rules.Select(Summarize)];
        summary = summary with { Caps = each, ByPrices = schedule.SetsPrices };
        string[] broken = [.. each.Zip(rules).Where(pair => !pair.First.Met).Select(pair => InWords(pair.First, pair.Second))];
        if (broken is [] || summary.Status is not (RunStatus.Converged or RunStatus.NotConverged))
            return summary;
        string more = broken.Length > MostNamed ? $" Of the other caps, {broken.Length - MostNamed} more ended broken." : "";
        string words = string.Join(' ', broken.Take(MostNamed)) + more;
        string watching = setup.Brief.Settings.EconomicGoal is null ? " A run with a target only watches its caps." : "";
        return schedule.SetsPrices
            ? summary with { Reason = $"{summary.Reason} {words}" }
            : summary with { Warnings = [.. summary.Warnings, words + watching] };
    }

    private static string InWords(CapSummary cap, PriceRule rule)
    {
        if (cap.Total is not { } total)
            return $"The total of the cap {Wording.Quote(cap.Name)} is unknown, since an action was too large to be summed.";
        string excess = Wording.Number(Math.Abs(total - Math.Clamp(total, rule.Cap.Min, rule.Cap.Max)));
        string breach = $"The cap {Wording.Quote(cap.Name)} is broken by {excess}: its total is {Wording.Number(total, 8)}, " +
            $"and should be {CapWords.Limits(rule.Cap)}.";
        if (!cap.AtLimit)
            return breach;
        string price = Wording.Number(Math.Abs(cap.Price), 6);
        if (!(total > rule.Cap.Max ? rule.BudgetLimitsCeiling : rule.BudgetLimitsFloor))
            return $"{breach} Its price is at its limit of {price}. Raise regulator.step, unless no price can meet this cap.";
        return cap.Price == 0
            ? $"{breach} The budget allows it no price at all. Widen the budget on the side that this price would use."
            : $"{breach} Its price stands at {price}, the most that the budget allows it. Widen the budget, or loosen the cap.";
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
