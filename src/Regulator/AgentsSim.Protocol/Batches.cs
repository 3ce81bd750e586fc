namespace AgentsSim.Protocol;

/// <summary>Cuts vectors into messages. Akka.Remote silently drops a frame of more than 128,000 bytes.</summary>
public static class Batches
{
    /// <summary>64,000 bytes: under the frame limit, and small enough to stay off the large object heap.</summary>
    public const int MostValues = 8000;

    /// <summary>An update in free mode takes 24 bytes.</summary>
    public const int MostUpdates = 3000;

    /// <summary>The entries of <paramref name="values"/> that <paramref name="picks"/> lists, a batch at a time.</summary>
    public static IEnumerable<(int Offset, double[] Values)> Pick(double[] values, int[] picks)
    {
        for (int offset = 0; offset < picks.Length; offset += MostValues)
        {
            double[] batch = new double[Math.Min(MostValues, picks.Length - offset)];
            for (int i = 0; i < batch.Length; i++)
                batch[i] = values[picks[offset + i]];
            yield return (offset, batch);
        }
    }
}
