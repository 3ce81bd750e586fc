namespace AgentsSim.Regulator.Prices;

/// <summary>Where the caps of a run stand, each list in the brief's order.</summary>
/// <param name="Totals">The newest that the regulator has seen. One that could not be summed is NaN.</param>
/// <param name="Prices">The newest that it has set, as <see cref="PriceRule"/> defines them. Zeros if it sets none.</param>
public sealed record CapState(double[] Totals, double[] Prices);
