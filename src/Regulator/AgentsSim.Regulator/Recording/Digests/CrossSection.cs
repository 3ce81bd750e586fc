using System.Numerics;
using System.Runtime.CompilerServices;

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

    private readonly int[] ranked = Spread(agents, MostRanked);

    public int[] Sampled { get; } = Spread(agents, MostSampled);

    /// <summary>The largest absolute value in a section.</summary>
    public static double Largest(double[] section) => Math.Max(Math.Abs(section[Least]), Math.Abs(section[Greatest]));

    /// <summary>The section of <paramref name="values"/>, less <paramref name="origin"/> if one is given.</summary>
    public double[] Of(double[] values, double[]? origin = null) =>
        Of(values, origin, Extremes(values, origin, 0, values.Length));

    /// <summary>The sections of the actions and of their gaps from the target, in one pass over memory.</summary>
    internal ActionSections OfActions(double[] actions, double[] target)
    {
        Interval ofActions = Interval.Empty;
        Interval ofGaps = Interval.Empty;
        for (int from = 0; from < actions.Length; from += CachedAgents)
        {
            int to = Math.Min(actions.Length, from + CachedAgents);
            ofActions = ofActions.With(Extremes(actions, null, from, to));
            ofGaps = ofGaps.With(Extremes(actions, target, from, to));
        }
        return new(Of(actions, null, ofActions), Of(actions, target, ofGaps));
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
        double At(int agent) => origin is null ? values[agent] : values[agent] - origin[agent];
        Span<double> sample = stackalloc double[ranked.Length];
        for (int k = 0; k < sample.Length; k++)
            sample[k] = At(ranked[k]);

        double[] section = new double[FirstSample + Sampled.Length];
        section[Least] = extremes.Least;
        section[Low] = Percentile(sample, 0.1);
        section[Median] = Percentile(sample, 0.5);
        section[High] = Percentile(sample, 0.9);
        section[Greatest] = extremes.Greatest;
        for (int k = 0; k < Sampled.Length; k++)
            section[FirstSample + k] = At(Sampled[k]);
        return section;
    }

    // Of the values less the origin, for a stretch of agents. A NaN anywhere gives NaN.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Interval Extremes(double[] values, double[]? origin, int from, int to)
    {
        var low = new Vector<double>(double.PositiveInfinity);
        var high = new Vector<double>(double.NegativeInfinity);
        int agent = from;
        for (; agent + Vector<double>.Count <= to; agent += Vector<double>.Count)
        {
            Vector<double> some = new Vector<double>(values, agent) - (origin is null ? default : new(origin, agent));
            low = Vector.Min(low, some);
            high = Vector.Max(high, some);
        }

        Interval extremes = Interval.Empty;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            extremes = extremes.With(new(low[lane], high[lane]));
        for (; agent < to; agent++)
        {
            double value = values[agent] - (origin?[agent] ?? 0);
            extremes = extremes.With(new(value, value));
        }
        return extremes;
    }

    // Hoare's selection, which reorders the values. Sorting would take as long as the round itself, in a game of a thousand.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Percentile(Span<double> values, double share)
    {
        int rank = (int)Math.Round(share * (values.Length - 1));
        int from = 0;
        int to = values.Length - 1;
        while (from < to)
        {
            double pivot = values[rank];
            int up = from;
            int down = to;
            while (up <= down)
            {
                while (values[up] < pivot)
                    up++;
                while (pivot < values[down])
                    down--;
                if (up > down)
                    break;
                double moved = values[up];
                values[up++] = values[down];
                values[down--] = moved;
            }
            if (down < rank)
                from = up;
            if (rank < up)
                to = down;
        }
        return values[rank];
    }

    internal readonly record struct ActionSections(double[] Actions, double[] Gaps);

    private readonly record struct Interval(double Least, double Greatest)
    {
        public static Interval Empty => new(double.PositiveInfinity, double.NegativeInfinity);

        public Interval With(Interval other) => new(Math.Min(Least, other.Least), Math.Max(Greatest, other.Greatest));
    }
}
