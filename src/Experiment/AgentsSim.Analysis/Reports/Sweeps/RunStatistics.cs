using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace AgentsSim.Analysis.Reports;

/// <summary>What a group of runs came to. Intervals are for 95% confidence.</summary>
public sealed class RunStatistics
{
    private const double UpperQuantile = 0.975;

    private readonly SortedDictionary<string, long> statuses = new(StringComparer.Ordinal);
    private double settlingSquares;

    public long Runs { get; private set; }

    public long Converged { get; private set; }

    public long Certified { get; private set; }

    /// <summary>The certified runs whose start is certified too.</summary>
    public long Promised { get; private set; }

    /// <summary>The runs that the self-tuning law steered, which alone can be guaranteed.</summary>
    public long SelfTuning { get; private set; }

    public long Guaranteed { get; private set; }

    public IReadOnlyDictionary<string, long> Statuses => statuses;

    /// <summary>For each of the sweep's first caps, over the runs that converged.</summary>
    internal RunningStatistics[] Totals => field ??= ForEachCap();

    internal RunningStatistics[] Prices => field ??= ForEachCap();

    /// <summary>The rounds of probing and then of settling, over the runs that converged.</summary>
    internal RunningStatistics RoundsInAll { get; } = new();

    /// <summary>The mean error over the second half of steering, of the runs that never came to rest.</summary>
    internal RunningStatistics LateError { get; } = new();

    /// <summary>Over the runs that have one, and did not diverge.</summary>
    internal RunningStatistics Welfare { get; } = new();

    /// <summary>Welfare less that of doing nothing, over those of them that have both.</summary>
    internal RunningStatistics WelfareGain { get; } = new();

    /// <summary>NaN without runs.</summary>
    public double Share => Converged / (double)Runs;

    /// <summary>Wilson's interval, which stays honest at 0% and 100%.</summary>
    public (double Low, double High) ShareInterval
    {
        get
        {
            double z = Normal.InvCDF(0, 1, UpperQuantile), square = z * z;
            double middle = Converged + (square / 2), half = z * Math.Sqrt((Converged * (1 - Share)) + (square / 4));
            return (
                Converged == 0 ? 0 : (middle - half) / (Runs + square),
                Converged == Runs ? 1 : (middle + half) / (Runs + square));
        }
    }

    /// <summary>The mean settling round of the runs that converged; NaN if none did.</summary>
    public double Settling { get; private set; } = double.NaN;

    /// <summary>Half the width of Student's interval for <see cref="Settling"/>; NaN with fewer than two such runs.</summary>
    public double SettlingMargin => Converged < 2
        ? double.NaN
        : StudentT.InvCDF(0, 1, Converged - 1, UpperQuantile) * Math.Sqrt(settlingSquares / (Converged - 1) / Converged);

    /// <summary>A run has a settling round exactly if it converged.</summary>
    public void Add(string status, double? settledRound, bool certified, bool startCertified = false)
    {
        statuses[status] = statuses.GetValueOrDefault(status) + 1;
        (Runs, Certified) = (Runs + 1, Certified + (certified ? 1 : 0));
        Promised += startCertified ? 1 : 0;
        if (settledRound is not { } round)
            return;
        double before = Converged++ == 0 ? round : Settling;
        Settling = before + ((round - before) / Converged);
        settlingSquares += (round - before) * (round - Settling);
    }

    /// <summary>Says of the run that was added last that the self-tuning law steered it.</summary>
    internal void AddSelfTuning(bool isGuaranteed)
    {
        SelfTuning++;
        Guaranteed += isGuaranteed ? 1 : 0;
    }

    private static RunningStatistics[] ForEachCap() =>
        [.. Enumerable.Range(0, SweepCapSection.MostCaps).Select(_ => new RunningStatistics())];
}
