namespace AgentsSim.Core;

/// <summary>The numbers that a key accepts. NaN passes only if it is allowed.</summary>
public sealed record Bounds(double Min, double Max, bool AboveMin = false, bool BelowMax = false, bool Whole = false)
{
    public static Bounds Any { get; } = new(double.MinValue, double.MaxValue);
    public static Bounds Positive { get; } = new(0, double.MaxValue, AboveMin: true);
    public static Bounds NonNegative { get; } = new(0, double.MaxValue);
    public static Bounds Chance { get; } = new(0, 1);
    public static Bounds PositiveShare { get; } = new(0, 1, AboveMin: true);

    /// <summary>NaN stands for a value that is left out, as it does in a stored array.</summary>
    public bool AllowsNaN { get; init; }

    /// <summary>With the ends allowed: the limits of a uniform draw may touch them.</summary>
    public Bounds Closed() => this with { AboveMin = false, BelowMax = false };

    public static Bounds Integers(int min, int max) => new(min, max, Whole: true);

    public bool Contains(double value)
    {
        if (double.IsNaN(value))
            return AllowsNaN;
        bool meetsMin = AboveMin ? value > Min : value >= Min;
        bool meetsMax = BelowMax ? value < Max : value <= Max;
        return meetsMin && meetsMax && (!Whole || double.IsInteger(value));
    }

    public override string ToString()
    {
        string low = FormattableString.Invariant($"{(AboveMin ? "above" : "of at least")} {Min}");
        string high = Max == double.MaxValue ? "" : FormattableString.Invariant($" and {(BelowMax ? "below" : "at most")} {Max}");
        if (double.IsInfinity(Min))
            return "a number";
        return Min == double.MinValue ? "a finite number" : $"a {(Whole ? "whole " : "")}number {low}{high}";
    }
}
