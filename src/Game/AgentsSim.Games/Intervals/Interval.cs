namespace AgentsSim.Games.Intervals;

/// <summary>
/// The real numbers from <c>Low</c> to <c>High</c>, either of which may be infinite. The result of an operation holds the exact
/// result for every choice of operands, or is <see cref="Undefined"/> if some choice may have none.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Whole => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval Undefined => new(double.NaN, double.NaN);

    public bool IsDefined => Low <= High;

    public bool IsPoint => Low == High;

    public bool IsZero => Low == 0 && High == 0;

    public double Width => High - Low;

    /// <summary>The largest absolute value.</summary>
    public double Magnitude => Math.Max(-Low, High);

    public static implicit operator Interval(double value) => double.IsFinite(value) ? new(value, value) : Undefined;

    public static Interval operator -(Interval a) => new(0 - a.High, 0 - a.Low);

    public static Interval operator +(Interval a, Interval b) =>
        new(Outward.SumDown(a.Low, b.Low), 0 - Outward.SumDown(-a.High, -b.High));

    public static Interval operator -(Interval a, Interval b) => a + -b;

    public static Interval operator *(Interval a, Interval b)
    {
        if (!a.IsDefined || !b.IsDefined)
            return Undefined;
        if (a.IsZero || b.IsZero)
            return default;
        if (a.IsPoint)
            return b.Times(a.Low);
        return b.IsPoint ? a.Times(b.Low) : a.Times(b.Low).Hull(a.Times(b.High));
    }

    public static Interval operator /(Interval a, Interval b)
    {
        if (b.High < 0)
            return -a / -b;
        if (!a.IsDefined || !(b.Low > 0))
            return Undefined;
        double low = Outward.QuotientDown(a.Low, a.Low >= 0 ? b.High : b.Low);
        return new(low, 0 - Outward.QuotientDown(-a.High, a.High >= 0 ? b.Low : b.High));
    }

    public bool Holds(double value) => Low <= value && value <= High;

    public Interval Hull(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    /// <summary>The part that lies in a range which is known to hold every true value.</summary>
    public Interval Within(Interval range) => new(Math.Max(Low, range.Low), Math.Min(High, range.High));

    public Interval OrWhole() => IsDefined ? this : Whole;

    /// <summary>
    /// Where to cut it in two: at 0, where kinks tend to lie, or else halfway on a scale that is logarithmic far from 0.
    /// </summary>
    public double Middle()
    {
        if (Low < 0 && High > 0)
            return 0;
        return Math.Clamp(Math.Sinh((Stretched(Low) + Stretched(High)) / 2), Low, High);
    }

    /// <summary>Its width on that scale.</summary>
    public double Spread() => Stretched(High) - Stretched(Low);

    private static double Stretched(double value) => Math.Asinh(Math.Clamp(value, -1e300, 1e300));

    private Interval Times(double factor) => factor >= 0
        ? new(Outward.ProductDown(Low, factor), 0 - Outward.ProductDown(-High, factor))
        : new(Outward.ProductDown(High, factor), 0 - Outward.ProductDown(-Low, factor));
}
