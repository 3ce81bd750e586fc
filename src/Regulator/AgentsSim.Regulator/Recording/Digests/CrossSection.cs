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

    // Percentiles of more agents are estimated from this many, to about two points of rank, since sorting costs every round.
    private const int MostRanked = 512;

    private readonly int[] ranked = Spread(agents, MostRanked);

    public int[] Sampled { get; } = Spread(agents, MostSampled);

    /// <summary>The largest absolute value in a section.</summary>
    public static double Largest(double[] section) => Math.Max(Math.Abs(section[Least]), Math.Abs(section[Greatest]));

    /// <summary>The section of <paramref name="values"/>, less <paramref name="origin"/> if one is given.</summary>
    public double[] Of(double[] values, double[]? origin = null)
    {
        double At(int agent) => origin is null ? values[agent] : values[agent] - origin[agent];
        (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int agent = 0; agent < agents; agent++)
        {
            double value = At(agent);
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }
        double[] sorted = Array.ConvertAll(ranked, At);
        Array.Sort(sorted);
        double Percentile(double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
        return [least, Percentile(0.1), Percentile(0.5), Percentile(0.9), greatest, .. Array.ConvertAll(Sampled, At)];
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
}
