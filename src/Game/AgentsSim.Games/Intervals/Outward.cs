namespace AgentsSim.Games.Intervals;

/// <summary>
/// Arithmetic that rounds down. The negative of a result for negated operands is rounded up. An exact result stays as it is, so
/// that a slope of 1 − 0.5·2 is 0, and not just below.
/// </summary>
internal static class Outward
{
    // Below this size a rounding error may itself underflow, and so go unseen.
    private const double Tiny = 1e-290;

    // About 45 units in the last place. The C libraries' functions are off by a few at most.
    private const double LibraryError = 1e-14;

    public static double SumDown(double a, double b)
    {
        double sum = a + b;
        double partOfB = sum - a;
        double error = a - (sum - partOfB) + (b - partOfB);
        return error >= 0 ? sum : Math.BitDecrement(sum);
    }

    /// <summary>An infinite end stands for ever larger numbers, so its product with 0 is 0.</summary>
    public static double ProductDown(double a, double b)
    {
        if (a == 0 || b == 0)
            return 0;
        double product = a * b;
        bool isLowEnough = Math.Abs(product) > Tiny && Math.FusedMultiplyAdd(a, b, -product) >= 0;
        return isLowEnough ? product : Below(product);
    }

    /// <summary>The divisor is positive.</summary>
    public static double QuotientDown(double a, double divisor)
    {
        if (a == 0)
            return 0;
        double quotient = a / divisor;
        bool isLowEnough = Math.Abs(a) > Tiny && Math.FusedMultiplyAdd(-quotient, divisor, a) >= 0;
        return isLowEnough ? quotient : Below(quotient);
    }

    /// <summary>A number that is not above the exact value for which a library function returned this one.</summary>
    public static double LibraryDown(double result) =>
        Below(result > 0 ? Math.Min(result, double.MaxValue) * (1 - LibraryError) : result * (1 + LibraryError));

    // What underflowed to +0 was not negative.
    private static double Below(double value) => value == 0 && double.IsPositive(value) ? 0 : Math.BitDecrement(value);
}
