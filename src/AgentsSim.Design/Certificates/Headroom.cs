namespace AgentsSim.Design.Certificates;

/// <summary>The paper's Assumption 1 and its ρ: u* must lie strictly inside the budget.</summary>
internal static class Headroom
{
    public const string InDoubt =
        "The log gives only a rough u*, and it lies outside the budget. If steering stalls at a limit, widen the budget.";

    public const string Undecided =
        "The log varies too little to tell u*, or whether the budget holds it. " +
        "Probe with larger interventions, each varied on its own.";

    // Stands in for no limit at all, and keeps ρ⁴ within the range of a double.
    private const double Unlimited = 1e60;

    public static double Room(Budget budget, int agent, double uStar) =>
        Math.Min(Unlimited, Math.Min(uStar - budget.Min[agent], budget.Max[agent] - uStar));

    /// <summary>Whether some u* lies outside the budget by more than its error, which must be known.</summary>
    public static bool IsSurelyLacking(Budget budget, double[] uStar, double[]? errors) =>
        errors is not null && Enumerable.Range(0, uStar.Length).Any(n => Room(budget, n, uStar[n]) <= -errors[n]);

    /// <summary>
    /// A rough fit is no ground to refuse a budget: the integrator may well find a u* inside it. So this moves a rough
    /// estimate just inside; null if it lies there already.
    /// </summary>
    public static SteadyStateInput? MovedInside(Budget budget, SteadyStateInput rough)
    {
        double[] estimate = rough.Interventions;
        double[] inside = Vectors.Of(estimate.Length, n => Inside(estimate[n], budget.Min[n], budget.Max[n]));
        return inside.SequenceEqual(estimate) ? null : new(inside, Errors: null);
    }

    /// <exception cref="DesignException">Some agent's u* is not strictly inside its budget.</exception>
    public static void RequireBudgetHolds(Budget budget, double[] uStar, IReadOnlyList<string> names) =>
        _ = Of(budget, uStar, errors: null, names);

    /// <summary>The room that each agent has, wherever within its error the true u* lies.</summary>
    /// <exception cref="DesignException">Some agent has none.</exception>
    public static double[] Of(Budget budget, double[] uStar, double[]? errors, IReadOnlyList<string> names)
    {
        double[] rho = Vectors.Of(uStar.Length, n => Room(budget, n, uStar[n]) - (errors?[n] ?? 0));
        int[] lacking = [.. Enumerable.Range(0, rho.Length).Where(n => !(rho[n] > 0)).OrderBy(n => rho[n])];
        if (lacking.Length == 0)
            return rho;

        static string Range(double low, double high) => $"[{Wording.Number(low, 6)}, {Wording.Number(high, 6)}]";
        string needs = Wording.List(
            lacking,
            n => $"agent {names[n]} needs u* = {Wording.Number(uStar[n], 6)} and has {Range(budget.Min[n], budget.Max[n])}");
        double lowest = Vectors.Of(rho.Length, n => uStar[n] - (errors?[n] ?? 0)).Min();
        double highest = Vectors.Of(rho.Length, n => uStar[n] + (errors?[n] ?? 0)).Max();
        throw new DesignException(
            DesignFailure.BudgetTooSmall,
            $"The budget cannot hold the target: {needs}. Each agent's u* must lie strictly inside its budget, " +
            $"with room to steer; one budget for all must reach beyond {Range(lowest, highest)}. Widen the budget, " +
            "or move the target.");
    }

    private static double Inside(double value, double min, double max)
    {
        double room = 0.05 * Math.Min(max - min, Math.Abs(value) + Math.Min(Math.Abs(min), Math.Abs(max)));
        return value <= min ? min + room : value >= max ? max - room : value;
    }
}
