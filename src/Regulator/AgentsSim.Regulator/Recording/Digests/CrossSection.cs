using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// Reduces a value per agent to a few numbers: the least, the 10th percentile, the median, the 90th percentile, the
/// greatest, and then the values of the sampled agents. Thread-safe.
/// </summary>
public sealed class CrossSection(int agents)
{
    public const int Least = 0, Low = 1, Median = 2, High = 3, Greatest = 4, FirstSample = 5;

    /// <summary>As many agents as a chart can tell apart by color.</summary>
    public const int MostSampled = 10;

    // Percentiles of more agents are estimated from this many, to about two points of rank, since ranking costs every round.
    private const int MostRanked = 512;

    // So many agents' values stay in the processor's nearest cache from one look at them to the next.
    private const int CachedAgents = 1024;

    // Looking at fewer takes about as long as waking a thread.
    private const int AgentsPerThread = 100_000;

    private readonly int[] ranked = Spread(agents, MostRanked);

    public int[] Sampled { get; } = Spread(agents, MostSampled);

    /// <summary>The largest absolute value in a section.</summary>
    public static double Largest(double[] section) => Math.Max(Math.Abs(section[Least]), Math.Abs(section[Greatest]));

    /// <summary>The section of <paramref name="values"/>, less <paramref name="origin"/> if one is given.</summary>
    public double[] Of(double[] values, double[]? origin = null) =>
        Of(values, origin, Extremes(values, origin, 0, values.Length));

    /// <summary>The section of the targets that are set. A sampled agent without one keeps <see cref="Targets.None"/>.</summary>
    public double[] OfTargets(double[] targets)
    {
        if (Targets.AreAllSet(targets))
            return Of(targets);
        double[] set = Array.FindAll(targets, Targets.IsSet);
        double[] spread = set is [] ? new double[FirstSample] : new CrossSection(set.Length).Of(set)[..FirstSample];
        return [.. spread, .. Sampled.Select(agent => targets[agent])];
    }

    /// <summary>The sections of a round, in one pass over memory, which the cores share if the game is large.</summary>
    internal RoundSections OfRound(RoundRecord round, double[] target)
    {
        var parts = new RoundExtremes[Math.Clamp(agents / AgentsPerThread, 1, Environment.ProcessorCount)];
        int FirstOf(int part) => (int)((long)agents * part / parts.Length);
        Workers.Run(parts.Length, parts.Length, part => parts[part] = Extremes(round, target, FirstOf(part), FirstOf(part + 1)));
        RoundExtremes all = parts[0];
        foreach (RoundExtremes part in parts.AsSpan(1))
            all = all.With(part);
        return new(
            Of(round.Actions, null, all.Actions),
            Of(round.Actions, target, all.Gaps),
            round.Interventions is { } issued ? Of(issued, null, all.Interventions) : null);
    }

    /// <summary>One agent from each of equal stretches, at a random place: a fixed stride could follow a grid's column.</summary>
    public static int[] Spread(int agents, int most)
    {
        int[] chosen = new int[Math.Min(agents, most)];
        for (int k = 0; k < chosen.Length; k++)
        {
            int from = (int)((long)k * agents / chosen.Length);
            int to = (int)((k + 1L) * agents / chosen.Length);
            chosen[k] = from + new RandomKey(0).Below(to - from, k);
        }
        return chosen;
    }

    private double[] Of(double[] values, double[]? origin, Interval extremes)
    {
        Span<double> sample = stackalloc double[ranked.Length];
        Pick(values, origin, ranked, sample);

        double[] section = new double[FirstSample + Sampled.Length];
        section[Least] = extremes.Least;

        // The median parts the sample, so each of the others is looked for in one half.
        int middle = RankOf(0.5);
        section[Median] = Ranking.Select(sample, middle);
        section[Low] = RankOf(0.1) == middle ? section[Median] : Ranking.Select(sample[..middle], RankOf(0.1));
        section[High] = Ranking.Select(sample[middle..], RankOf(0.9) - middle);
        section[Greatest] = extremes.Greatest;
        Pick(values, origin, Sampled, section.AsSpan(FirstSample));
        return section;
    }

    private int RankOf(double share) => (int)Math.Round(share * (ranked.Length - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pick(double[] values, double[]? origin, int[] chosen, Span<double> picked)
    {
        for (int k = 0; k < chosen.Length; k++)
            picked[k] = origin is null ? values[chosen[k]] : Targets.Excess(values[chosen[k]], origin[chosen[k]]);
    }

    private static RoundExtremes Extremes(RoundRecord round, double[] target, int first, int end)
    {
        var all = new RoundExtremes(Interval.Empty, Interval.Empty, Interval.Empty);
        for (int from = first; from < end; from += CachedAgents)
        {
            int to = Math.Min(end, from + CachedAgents);
            all = all.With(new(
                Extremes(round.Actions, null, from, to),
                Extremes(round.Actions, target, from, to),
                round.Interventions is { } issued ? Extremes(issued, null, from, to) : Interval.Empty));
        }
        return all;
    }

    // Of the values less the origin, for a stretch of agents. A NaN anywhere gives NaN.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Interval Extremes(double[] values, double[]? origin, int from, int to)
    {
        ReadOnlySpan<Vector256<double>> fours = Entrywise.Vectors(values.AsSpan(from..to));
        ReadOnlySpan<Vector256<double>> origins = origin is null ? [] : Entrywise.Vectors(origin.AsSpan(from..to));
        var low = Vector256.Create(double.PositiveInfinity);
        var high = Vector256.Create(double.NegativeInfinity);
        Vector256<double> defined = Vector256<double>.AllBitsSet;
        for (int i = 0; i < fours.Length; i++)
        {
            // The processor's own minimum is several times as fast as the one that passes NaN on.
            Vector256<double> four = origin is null ? fours[i] : Targets.Excess(fours[i], origins[i]);
            low = Vector256.MinNative(low, four);
            high = Vector256.MaxNative(high, four);
            defined &= Vector256.Equals(four, four);
        }
        if (defined.AsInt64() != Vector256<long>.AllBitsSet)
            return new(double.NaN, double.NaN);

        Interval extremes = Interval.Empty;
        for (int lane = 0; lane < Vector256<double>.Count; lane++)
            extremes = extremes.With(new(low[lane], high[lane]));
        int agent = from + (fours.Length * Vector256<double>.Count);
        for (; agent < to; agent++)
        {
            double value = Targets.Excess(values[agent], origin?[agent] ?? 0);
            extremes = extremes.With(new(value, value));
        }
        return extremes;
    }

    internal readonly record struct RoundSections(double[] Actions, double[] Gaps, double[]? Interventions);

    private readonly record struct RoundExtremes(Interval Actions, Interval Gaps, Interval Interventions)
    {
        public RoundExtremes With(RoundExtremes other) =>
            new(Actions.With(other.Actions), Gaps.With(other.Gaps), Interventions.With(other.Interventions));
    }

    private readonly record struct Interval(double Least, double Greatest)
    {
        public static Interval Empty => new(double.PositiveInfinity, double.NegativeInfinity);

        public Interval With(Interval other) => new(Math.Min(Least, other.Least), Math.Max(Greatest, other.Greatest));
    }
}
