namespace AgentsSim.Games.Intervals;

/// <summary>
/// Bounds on a function of x, s and u over a box, and on its slopes in each: automatic differentiation, forward, in intervals.
/// A slope at a kink holds those of both sides, and one across a jump is unbounded.
/// </summary>
internal readonly record struct Enclosure(Interval Value, Interval X, Interval S, Interval U)
{
    /// <summary>
    /// At every point, the slope in s is one of these numbers times the slope in u. In tanh(u + w·s) both slopes vary widely but
    /// their ratio is w, which <c>S / U</c> would not show.
    /// </summary>
    public Interval SPerU { get; private init; } = Interval.Whole;

    private bool IgnoresSAndU => S.IsZero && U.IsZero;

    public static Enclosure Constant(double value) => Constant((Interval)value);

    public static Enclosure Constant(Interval value) => new(value, 0, 0, 0);

    public static Enclosure operator -(Enclosure a) => a.Through(-a.Value, -1);

    public static Enclosure operator +(Enclosure a, Enclosure b) => Of(a.Value + b.Value, a, b);

    public static Enclosure operator -(Enclosure a, Enclosure b) => a + -b;

    public static Enclosure operator *(Enclosure a, Enclosure b) =>
        Of(a.Value * b.Value, a.Through(0, b.Value), b.Through(0, a.Value));

    // Dividing last keeps the slope of q·x / q at exactly 1.
    public static Enclosure operator /(Enclosure a, Enclosure b)
    {
        Interval quotient = a.Value / b.Value;
        Enclosure top = Of(quotient, a, b.Through(0, -quotient));
        Interval Divided(Interval slope) => (slope / b.Value).OrWhole();
        return top with { X = Divided(top.X), S = Divided(top.S), U = Divided(top.U) };
    }

    /// <summary>A value whose slopes are the sums of those of two terms.</summary>
    public static Enclosure Of(Interval value, Enclosure a, Enclosure b)
    {
        if (b.IgnoresSAndU)
            return a with { Value = value, X = a.X + b.X };
        if (a.IgnoresSAndU)
            return b with { Value = value, X = a.X + b.X };
        var sum = new Enclosure(value, a.X + b.X, a.S + b.S, a.U + b.U);
        return sum with { SPerU = (sum.S / sum.U).OrWhole() };
    }

    /// <summary>A value that follows now one function and now the other, without a jump.</summary>
    public static Enclosure Either(Interval value, Enclosure a, Enclosure b) =>
        new(value, a.X.Hull(b.X), a.S.Hull(b.S), a.U.Hull(b.U));

    /// <summary>The chain rule, for a function with this range and this derivative over <see cref="Value"/>.</summary>
    public Enclosure Through(Interval range, Interval derivative)
    {
        Interval factor = derivative.OrWhole();
        return this with { Value = Value.IsDefined ? range : Value, X = X * factor, S = S * factor, U = U * factor };
    }
}
