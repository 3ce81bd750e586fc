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

    private readonly int[] ranked = Spread(agents, MostRanked);

    public int[] Sampled { get; } = Spread(agents, MostSampled);

    /// <summary>The largest absolute value in a section.</summary>
    public static double Largest(double[] section) => Math.Max(Math.Abs(section[Least]), Math.Abs(section[Greatest]));

    /// <summary>The section of <paramref name="values"/>, less <paramref name="origin"/> if one is given.</summary>
    public double[] Of(double[] values, double[]? origin = null)
    {
        double At(int agent) => origin is null ? values[agent] : values[agent] - origin[agent];
        (double least, double greatest) = Extremes(values, origin);
        double[] sample = Array.ConvertAll(ranked, At);
        double Percentile(double share) => Select(sample, (int)Math.Round(share * (sample.Length - 1)));
        return [least, Percentile(0.1), Percentile(0.5), Percentile(0.9), greatest, .. Array.ConvertAll(Sampled, At)];
    }

    /// <summary>The least and the greatest of <paramref name="values"/> less the origin. A NaN anywhere gives NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Least, double Greatest) Extremes(double[] values, double[]? origin)
    {
        (Vector<double> low, Vector<double> high) = (new(double.PositiveInfinity), new(double.NegativeInfinity));
        (int agent, int lanes) = (0, Vector<double>.Count);
        for (; agent + lanes <= values.Length; agent += lanes)
        {
            Vector<double> some = new Vector<double>(values, agent) - (origin is null ? default : new(origin, agent));
            (low, high) = (Vector.Min(low, some), Vector.Max(high, some));
        }
        (double least, double greatest) = (low[0], high[0]);
        for (int lane = 1; lane < lanes; lane++)
            (least, greatest) = (Math.Min(least, low[lane]), Math.Max(greatest, high[lane]));
        for (; agent < values.Length; agent++)
        {
            double value = values[agent] - (origin?[agent] ?? 0);
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }
        return (least, greatest);
    }

    /// <summary>One agent from each of equal stretches, at a random place: a fixed stride could follow a grid's column.</summary>
    public static int[] Spread(int agents, int most)
    {
        int[] chosen = new int[Math.Min(agents, most)];
        for (int k = 0; k < chosen.Length; k++)
        {
            (int from, int to) = ((int)((long)k * agents / chosen.Length), (int)((k + 1L) * agents / chosen.Length));
            chosen[k] = from + new RandomKey(0).Below(to - from, k);
        }
        return chosen;
    }

    // Hoare's selection of the value with this rank. Sorting would take as long as the round itself, in a game of a thousand.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Select(double[] values, int rank)
    {
        for ((int from, int to) = (0, values.Length - 1); from < to;)
        {
            (double pivot, int up, int down) = (values[rank], from, to);
            while (up <= down)
            {
                while (values[up] < pivot)
                    up++;
                while (pivot < values[down])
                    down--;
                if (up <= down)
                    (values[up], values[down], up, down) = (values[down], values[up], up + 1, down - 1);
            }
            (from, to) = (down < rank ? up : from, rank < up ? down : to);
        }
        return values[rank];
    }
}
