namespace AgentsSim.Games.Intervals;

/// <summary>The ranges of the elementary functions over an interval.</summary>
internal static class Ranges
{
    // Beyond this an angle's place in its period is not worked out.
    private const double LargestAngle = 1e8;

    // In periods. It is far more than the rounding error of that place.
    private const double AngleSlack = 1e-7;

    public static Interval Unit => new(-1, 1);

    /// <summary>Of a library function that only rises or only falls there. It gives NaN outside its domain.</summary>
    public static Interval Monotone(Func<double, double> function, Interval a) =>
        Computed(function(a.Low)).Hull(Computed(function(a.High)));

    public static Interval Computed(double result) => new(Outward.LibraryDown(result), 0 - Outward.LibraryDown(-result));

    public static Interval Abs(Interval a) => new(Math.Max(0, Math.Max(a.Low, -a.High)), a.Magnitude);

    public static Interval Square(Interval a) => Abs(a) * Abs(a);

    public static Interval Sqrt(Interval a) => Monotone(Math.Sqrt, a);

    public static Interval Log(Interval a) => a.Low > 0 ? Monotone(Math.Log, a) : Interval.Undefined;

    public static Interval Cosh(Interval a) => Monotone(Math.Cosh, Abs(a)).Within(new(1, double.PositiveInfinity));

    public static Interval Sin(Interval a) => Wave(Math.Sin, a, firstPeak: Math.PI / 2);

    public static Interval Cos(Interval a) => Wave(Math.Cos, a, firstPeak: 0);

    public static Interval Pow(Interval a, Interval exponent)
    {
        if (!a.IsDefined || !exponent.IsDefined || (exponent.Low < 0 && a.Holds(0)))
            return Interval.Undefined;
        if (exponent.IsPoint && double.IsInteger(exponent.Low))
            return AtCorners(Math.Pow, double.IsEvenInteger(exponent.Low) ? Abs(a) : a, exponent);
        return a.Low >= 0 ? AtCorners(Math.Pow, a, exponent) : Interval.Undefined;
    }

    /// <summary>Of a library function that is monotone in each argument while the other is held.</summary>
    public static Interval AtCorners(Func<double, double, double> function, Interval a, Interval b)
    {
        Interval Along(double second) => Computed(function(a.Low, second)).Hull(Computed(function(a.High, second)));
        return b.IsPoint ? Along(b.Low) : Along(b.Low).Hull(Along(b.High));
    }

    private static Interval Wave(Func<double, double> function, Interval a, double firstPeak)
    {
        if (a.Magnitude > LargestAngle)
            return Unit;
        bool Passes(double phase) =>
            Math.Floor(((a.High - phase) / Math.Tau) + AngleSlack) >= ((a.Low - phase) / Math.Tau) - AngleSlack;
        Interval range = Monotone(function, a);
        if (Passes(firstPeak))
            range = range.Hull(1);
        if (Passes(firstPeak + Math.PI))
            range = range.Hull(-1);
        return range.Within(Unit);
    }
}
