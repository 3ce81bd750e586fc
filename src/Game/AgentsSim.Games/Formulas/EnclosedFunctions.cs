using AgentsSim.Games.Intervals;
using static AgentsSim.Games.Intervals.Ranges;

namespace AgentsSim.Games.Formulas;

/// <summary>Each of the <see cref="Functions"/>, and each operator beyond + − * /, on an <see cref="Enclosure"/>.</summary>
internal static class EnclosedFunctions
{
    public static IReadOnlyDictionary<string, Func<Enclosure, Enclosure>> OfOne { get; } =
        new Dictionary<string, Func<Enclosure, Enclosure>>
        {
            ["abs"] = a => Max(a, -a) with { Value = Abs(a.Value) },
            ["acos"] = a => a.Through(Monotone(Math.Acos, a.Value), -1 / Sqrt(1 - Square(a.Value))),
            ["asin"] = a => a.Through(Monotone(Math.Asin, a.Value), 1 / Sqrt(1 - Square(a.Value))),
            ["atan"] = a => a.Through(Monotone(Math.Atan, a.Value), 1 / (1 + Square(a.Value))),
            ["cbrt"] = a => a.Through(Monotone(Math.Cbrt, a.Value), 1 / (3 * Square(Monotone(Math.Cbrt, a.Value)))),
            ["ceil"] = a => Steps(Math.Ceiling, a),
            ["cos"] = a => a.Through(Cos(a.Value), -Sin(a.Value)),
            ["cosh"] = a => a.Through(Cosh(a.Value), Monotone(Math.Sinh, a.Value)),
            ["exp"] = a => a.Through(Monotone(Math.Exp, a.Value), Monotone(Math.Exp, a.Value)),
            ["floor"] = a => Steps(Math.Floor, a),
            ["ln"] = Ln,
            ["log"] = Ln,
            ["log10"] = a => Ln(a) / Enclosure.Constant(Log(10)),
            ["log2"] = a => Ln(a) / Enclosure.Constant(Log(2)),
            ["round"] = a => Steps(Math.Round, a),
            ["sign"] = a => Steps(value => value == 0 ? 0 : Math.CopySign(1, value), a),
            ["sin"] = a => a.Through(Sin(a.Value), Cos(a.Value)),
            ["sinh"] = a => a.Through(Monotone(Math.Sinh, a.Value), Cosh(a.Value)),
            ["sqrt"] = a => a.Through(Sqrt(a.Value), 0.5 / Sqrt(a.Value)),
            ["tan"] = Tan,
            ["tanh"] = a => a.Through(Monotone(Math.Tanh, a.Value).Within(Unit), 1 / Square(Cosh(a.Value))),
        };

    public static Enclosure Max(Enclosure a, Enclosure b)
    {
        var value = new Interval(Math.Max(a.Value.Low, b.Value.Low), Math.Max(a.Value.High, b.Value.High));
        if (a.Value.Low >= b.Value.High)
            return a;
        return b.Value.Low >= a.Value.High ? b : Enclosure.Either(value, a, b);
    }

    public static Enclosure Min(Enclosure a, Enclosure b) => -Max(-a, -b);

    public static Enclosure Pow(Enclosure a, Enclosure exponent)
    {
        Interval power = Ranges.Pow(a.Value, exponent.Value);
        Enclosure byBase = a.Through(0, exponent.Value * Ranges.Pow(a.Value, exponent.Value - 1));
        return Enclosure.Of(power, byBase, exponent.Through(0, power * Log(a.Value)));
    }

    public static Enclosure Remainder(Enclosure a, Enclosure b)
    {
        Enclosure remainder = a - (Steps(Math.Truncate, a / b) * b);
        return remainder with { Value = remainder.Value.Within(Unit * b.Value) };
    }

    public static Enclosure Atan2(Enclosure y, Enclosure x)
    {
        // The angle jumps where y changes its sign to the left of the origin.
        if (x.Value.Low <= 0 && y.Value.Holds(0))
            return Jumping(Unit * Computed(Math.PI), y, x);
        Interval squares = Square(x.Value) + Square(y.Value);
        Interval angle = AtCorners(Math.Atan2, y.Value, x.Value);
        return Enclosure.Of(angle, y.Through(0, x.Value / squares), x.Through(0, -y.Value / squares));
    }

    public static Enclosure If(Enclosure test, Enclosure then, Enclosure otherwise)
    {
        if (!test.Value.IsDefined)
            return test;
        if (test.Value.IsZero)
            return otherwise;
        if (!test.Value.Holds(0))
            return then;
        Interval value = then.Value.Hull(otherwise.Value);
        return Enclosure.Of(value, Enclosure.Either(value, then, otherwise), test.Through(0, Interval.Whole));
    }

    public static Enclosure Less(Enclosure a, Enclosure b) =>
        Truth(a, b, always: a.Value.High < b.Value.Low, never: a.Value.Low >= b.Value.High);

    public static Enclosure Equal(Enclosure a, Enclosure b) => Truth(
        a, b, always: a.Value.IsPoint && a.Value == b.Value, never: a.Value.High < b.Value.Low || b.Value.High < a.Value.Low);

    public static Enclosure Not(Enclosure test) => If(test, Enclosure.Constant(0), Enclosure.Constant(1));

    private static Enclosure Truth(Enclosure a, Enclosure b, bool always, bool never)
    {
        if (!a.Value.IsDefined || !b.Value.IsDefined)
            return Enclosure.Constant(Interval.Undefined);
        return always || never ? Enclosure.Constant(always ? 1 : 0) : Jumping(new(0, 1), a, b);
    }

    private static Enclosure Jumping(Interval value, Enclosure a, Enclosure b) =>
        Enclosure.Of(value, a.Through(0, Interval.Whole), b.Through(0, Interval.Whole));

    // For a function that rises in steps, and is computed exactly.
    private static Enclosure Steps(Func<double, double> function, Enclosure a)
    {
        var range = new Interval(function(a.Value.Low), function(a.Value.High));
        return a.Through(range, range.IsPoint ? 0 : Interval.Whole);
    }

    private static Enclosure Ln(Enclosure a) => a.Through(Log(a.Value), 1 / a.Value);

    private static Enclosure Tan(Enclosure a)
    {
        Interval cos = Cos(a.Value);
        return a.Through(cos.Holds(0) ? Interval.Undefined : Monotone(Math.Tan, a.Value), 1 / Square(cos));
    }
}
