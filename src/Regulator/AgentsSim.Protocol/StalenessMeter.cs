namespace AgentsSim.Protocol;

/// <summary>Sums up how old the values were that free play acted on. Not thread-safe.</summary>
public sealed class StalenessMeter
{
    private double total;

    /// <summary>The time stamp that messages carry. Across machines it is as good as their clocks agree.</summary>
    public static long Now => DateTime.UtcNow.Ticks;

    public long Count { get; private set; }

    public double Max { get; private set; }

    public double Mean => Count == 0 ? 0 : total / Count;

    public void Add(long stamp, long now)
    {
        double seconds = Math.Max(0, now - stamp) / (double)TimeSpan.TicksPerSecond;
        Merge(1, seconds, seconds);
    }

    public void Merge(long count, double mean, double max) =>
        (Count, total, Max) = (Count + count, total + (count * mean), Math.Max(Max, max));
}
