namespace AgentsSim.Regulator.Prices;

/// <summary>The caps in a round of steering, as results show them. Each list is in the brief's order.</summary>
/// <param name="Totals">As the regulator saw them.</param>
/// <param name="Prices">Its answer, which the last round of an episode lacks. See <see cref="PriceSchedule.Quoted"/>.</param>
/// <param name="Error">The round's error, if prices steer the run.</param>
public sealed record CapRound(double[] Totals, double[]? Prices, double? Error);
