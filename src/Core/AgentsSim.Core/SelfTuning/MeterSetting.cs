namespace AgentsSim.Core.SelfTuning;

/// <summary>All that a <see cref="Meter"/> is told. None of it says anything of the game.</summary>
/// <param name="Low">The lowest value that the meter may set. It is finite.</param>
/// <param name="High">The highest.</param>
/// <param name="Step">η, which is about the size of the first step.</param>
/// <param name="Negligible">A gap up to this size is integrated, but does not retune the gain.</param>
public readonly record struct MeterSetting(double Low, double High, double Step, double Negligible)
{
    /// <summary>The square of the gap that one step causes must still fit in a number.</summary>
    public const double LargestStep = 1e100;

    private const double StepsAcrossLimits = 8;

    private const double StepWithoutScale = 2;

    // The theorem needs finite limits, so a side without one gets a limit that is this many steps from the start.
    private const double StepsToOpenSide = 500_000;

    private const double NegligibleShareOfTolerance = 1e-3;

    /// <summary>How many of its latest steps a meter issues ahead of its integrator. That damps slow oscillations.</summary>
    public double Lead { get; init; }

    /// <summary>The value that a meter begins with.</summary>
    public double Start => Math.Clamp(0, Low, High);

    /// <summary>The step for limits that may be infinite, in which case it is <paramref name="otherwise"/>.</summary>
    public static double UsualStep(double low, double high, double otherwise) =>
        double.IsFinite(high - low) ? (high - low) / StepsAcrossLimits : otherwise;

    /// <summary>Without a budget, only the range of a probe says how large an intervention is meant to be.</summary>
    public static double StepFromProbe(double low, double high) => low < high ? (high - low) / 2 : StepWithoutScale;

    /// <summary>Either limit may be infinite.</summary>
    public static MeterSetting Within(double low, double high, double step, double tolerance)
    {
        double start = Math.Clamp(0, low, high);
        double reach = StepsToOpenSide * step;
        return new(
            double.IsFinite(low) ? low : start - reach,
            double.IsFinite(high) ? high : start + reach,
            step,
            NegligibleShareOfTolerance * tolerance);
    }

    /// <summary>Whether the value stands at a limit, and the gap would push it further out.</summary>
    public bool HoldsBack(double value, double gap) => (value >= High && gap > 0) || (value <= Low && gap < 0);
}
