namespace AgentsSim.Protocol;

/// <summary>Cuts vectors into messages. Akka.Remote silently drops a frame of more than 128,000 bytes.</summary>
public static class Batches
{
    /// <summary>64,000 bytes: under the frame limit, and small enough to stay off the large object heap.</summary>
    public const int MostValues = 8000;

    /// <summary>An update in free mode takes 24 bytes.</summary>
    public const int MostUpdates = 3000;

    /// <summary>
    /// The entries of <paramref name="values"/> that the ascending <paramref name="picks"/> list, in batches. If all are picked
    /// and
    /// the receiver <paramref name="sharesMemory"/>, the one batch is the array itself, which nobody may change from then on.
    /// </summary>
    public static IEnumerable<(int Offset, double[] Values)> Pick(double[] values, int[] picks, bool sharesMemory = false)
    {
        if (sharesMemory && picks.Length == values.Length)
        {
            yield return (0, values);
            yield break;
        }
        for (int offset = 0; offset < picks.Length; offset += MostValues)
            yield return (offset, Picked(values, picks.AsSpan(offset, Math.Min(MostValues, picks.Length - offset))));
    }

    /// <summary>Undoes <see cref="Pick"/> for one batch.</summary>
    public static void Place(double[] batch, int offset, int[] picks, double[] values)
    {
        ReadOnlySpan<int> places = picks.AsSpan(offset, batch.Length);
        if (AreConsecutive(places))
        {
            batch.CopyTo(values, places[0]);
            return;
        }
        for (int i = 0; i < batch.Length; i++)
            values[places[i]] = batch[i];
    }

    private static double[] Picked(double[] values, ReadOnlySpan<int> picks)
    {
        if (AreConsecutive(picks))
            return values.AsSpan(picks[0], picks.Length).ToArray();
        double[] batch = new double[picks.Length];
        for (int i = 0; i < batch.Length; i++)
            batch[i] = values[picks[i]];
        return batch;
    }

    private static bool AreConsecutive(ReadOnlySpan<int> ascending) =>
        ascending is [int first, .., int last] && last - first == ascending.Length - 1;
}
