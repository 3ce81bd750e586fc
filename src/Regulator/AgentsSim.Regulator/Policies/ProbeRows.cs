using System.Collections;

namespace AgentsSim.Regulator.Policies;

/// <summary>Reads back the rounds that the regulator has logged. Thread-safe.</summary>
internal interface IRoundArchive
{
    double[] ActionsOf(long round);

    double[] InterventionsOf(long round);
}

/// <summary>
/// The actions or the interventions of a finished episode, which the collector may drop because they can be read back from the
/// log. The probe of a million agents would otherwise take more memory than their game. Thread-safe.
/// </summary>
internal sealed class ProbeRows(IReadOnlyList<double[]> rows, long firstRound, Func<long, double[]> readBack)
    : IReadOnlyList<double[]>
{
    /// <summary>The probe of a smaller game is cheaper to keep than to read again.</summary>
    public const int FewestAgents = 500_000;

    /// <summary>
    /// A row that had to be read back this often stays in memory, or a loop over agents could read it for each.
    /// </summary>
    public const int MostReads = 20;

    private readonly Lock gate = new();
    private readonly WeakReference<double[]>[] loose = [.. rows.Select(row => new WeakReference<double[]>(row))];
    private readonly int[] reads = new int[rows.Count];
    private readonly double[]?[] kept = new double[rows.Count][];

    public int Count => loose.Length;

    public double[] this[int index] => kept[index] ?? Fetch(index);

    /// <summary>The same episode, which began in <paramref name="firstRound"/> and is all in the archive.</summary>
    public static Episode Archived(Episode episode, long firstRound, IRoundArchive archive) => episode with
    {
        Actions = new ProbeRows(episode.Actions, firstRound, archive.ActionsOf),
        Interventions = new ProbeRows(episode.Interventions, firstRound, archive.InterventionsOf),
    };

    public IEnumerator<double[]> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private double[] Fetch(int index)
    {
        lock (gate)
        {
            if (loose[index].TryGetTarget(out double[]? row))
                return row;
            row = readBack(firstRound + index);
            loose[index].SetTarget(row);
            if (++reads[index] == MostReads)
                kept[index] = row;
            return row;
        }
    }
}
