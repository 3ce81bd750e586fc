using AgentsSim.Core.SecureSums;
using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Regulator.Prices;

/// <summary>
/// How one cap is priced while a goal stands. Its price is that of its ceiling less that of its floor, so u = −price·weights.
/// </summary>
/// <param name="Cap">The cap, with its limits of the moment.</param>
/// <param name="Scale">The size of its weights.</param>
/// <param name="Ceiling">For the meter of its max. A limit that is absent has the highest price 0.</param>
/// <param name="Floor">For the meter of its min.</param>
public sealed record PriceRule(Cap Cap, WeightScale Scale, MeterSetting Ceiling, MeterSetting Floor)
{
    // A large total keeps moving in its last few bits, whatever the tolerance.
    private const double RoundingOfTotal = 1e-15;

    /// <summary>Whether the budget sets the highest price of the max, and not just the need for some limit.</summary>
    public bool BudgetLimitsCeiling { get; init; }

    public bool BudgetLimitsFloor { get; init; }

    /// <summary>
    /// How far a total is from where its price wants it: on the limit that has a price, or without one, between the limits.
    /// </summary>
    public double Residual(double total, double price) => price switch
    {
        > 0 when double.IsFinite(Cap.Max) => Distance(total, Cap.Max),
        < 0 when double.IsFinite(Cap.Min) => Distance(total, Cap.Min),
        _ => Breach(total),
    };

    /// <summary>How far a total lies outside the limits.</summary>
    public double Breach(double total) => Distance(total, Math.Clamp(total, Cap.Min, Cap.Max));

    /// <summary>In units of action: how far the agent with the largest weight would have to move to make up for it.</summary>
    public double Distance(double total, double other)
    {
        double distance = Math.Abs(total - other);
        return distance <= RoundingOfTotal * Math.Abs(other) ? 0 : distance / Scale.Largest;
    }

    /// <summary>Whether the cap is broken, and the price that would mend it can rise no further.</summary>
    public bool IsHeldBack(double total, double price) =>
        (total > Cap.Max && price >= Ceiling.High) || (total < Cap.Min && -price >= Floor.High);

    public bool IsAtBudget(double price) =>
        (BudgetLimitsCeiling && price > 0 && price >= Ceiling.High) || (BudgetLimitsFloor && price < 0 && -price >= Floor.High);
}

/// <summary>The largest magnitude among a cap's weights, the sum of all magnitudes, and the sum of their squares.</summary>
public readonly record struct WeightScale(double Largest, double Sum, double SumOfSquares)
{
    // The sums are exact, so that no price depends on the order in which the agents are listed.
    public static WeightScale Of(double[] weights)
    {
        double largest = weights.Max(Math.Abs);
        FixedPoint sum = FixedPoint.Zero;
        FixedPoint squares = FixedPoint.Zero;
        foreach (double weight in weights)
        {
            double share = Math.Abs(weight) / largest;
            sum += FixedPoint.From(share);
            squares += FixedPoint.From(share * share);
        }
        return new(largest, sum.ToDouble() * largest, squares.ToDouble() * largest * largest);
    }
}
