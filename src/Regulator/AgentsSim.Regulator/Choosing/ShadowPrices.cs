using AgentsSim.Regulator.Prices;

namespace AgentsSim.Regulator.Choosing;

/// <summary>Under a goal no price is set on a cap, so results show its shadow price in that place. Pure.</summary>
internal static class ShadowPrices
{
    /// <summary>The state with the prices of the target in force in a round of steering. A floor's is negative.</summary>
    public static RunState In(RunState state, int round)
    {
        if (state.Caps is not { } caps || state.Chosen.At(round) is not { } chosen)
            return state;
        double[] prices = new double[caps.Totals.Length];
        foreach (BindingLimit limit in chosen.Binding.Where(limit => limit.Kind == LimitKind.Cap))
            prices[limit.Index] = limit.IsMax ? limit.Price : -limit.Price;
        return CapTracker.WithPrices(state, prices);
    }
}
