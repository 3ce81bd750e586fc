namespace AgentsSim.Regulator.Policies;

internal static class Saturation
{
    /// <summary>The nearest interventions within the budget.</summary>
    public static double[] Of(double[] wanted, Budget? budget) => budget is null
        ? wanted
        : [.. wanted.Select((value, agent) => Math.Clamp(value, budget.Min[agent], budget.Max[agent]))];
}
