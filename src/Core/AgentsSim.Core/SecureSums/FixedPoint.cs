namespace AgentsSim.Core.SecureSums;

/// <summary>
/// A multiple of 2⁻⁵², held in 128 bits. Its sums are exact, so they do not depend on order or grouping. Each term is limited
/// by itself, and so tightly that 2³¹ terms cannot overflow: whether a sum is refused does not depend on its grouping either.
/// </summary>
public readonly record struct FixedPoint(Int128 Units)
{
    /// <summary>A term must be smaller than this in size. It is 2⁴⁴, or about 1.8e13.</summary>
    public const double TermLimit = 1L << 44;

    private const int FractionBits = 52;
    private const double UnitsInOne = 1L << FractionBits;

    public static FixedPoint Zero => default;

    /// <summary>Rounds a term to the nearest multiple of 2⁻⁵². Whole numbers, such as counts, stay exact.</summary>
    /// <exception cref="OverflowException">The term is not finite, or reaches <see cref="TermLimit"/>.</exception>
    public static FixedPoint From(double term)
    {
        // The message may travel to the regulator, so it names neither the term nor its owner.
        return TryFrom(term, out FixedPoint rounded)
            ? rounded
            : throw new OverflowException("A term of a total is not finite, or is beyond ±1.7e13, so the total could overflow.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryFrom(double term, out FixedPoint rounded)
    {
        if (!(Math.Abs(term) < TermLimit))
        {
            rounded = Zero;
            return false;
        }

        // Two conversions to 64 bits are far quicker than one to 128, and the subtraction is exact.
        double whole = Math.Round(term);
        double fraction = Math.Round((term - whole) * UnitsInOne);
        rounded = new(((Int128)(long)whole << FractionBits) + (long)fraction);
        return true;
    }

    public static FixedPoint operator +(FixedPoint left, FixedPoint right) => new(checked(left.Units + right.Units));

    public double ToDouble() => (double)Units / UnitsInOne;
}
