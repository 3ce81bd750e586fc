using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AgentsSim.Common;

namespace AgentsSim.Games;

/// <summary>Collects links in any order and turns them into a <see cref="Network"/>, sorting only within its rows.</summary>
public sealed class NetworkBuilder(int expectedLinks = 0)
{
    public const int MaxAgents = 20_000_000;
    public const int MaxLinks = 200_000_000;

    private readonly List<Link> links = new(expectedLinks);

    /// <summary>Links from an agent to itself, which are dropped.</summary>
    public int SelfLinks { get; private set; }

    /// <summary>
    /// Links that were summed into an earlier one between the same two agents. Known after <see cref="Build"/>.
    /// </summary>
    public int Repeats { get; private set; }

    /// <summary>Adds <paramref name="weight"/> to P[to, from]. A zero is no link.</summary>
    public void Add(int from, int to, double weight = 1)
    {
        if (weight == 0)
            return;
        if (from == to)
            SelfLinks++;
        else if (links.Count < MaxLinks)
            links.Add(new(from, to, weight));
        else
            throw new InputException($"The network has more than {MaxLinks:N0} links, which is the limit. Use a smaller one.");
    }

    /// <summary>Adds the link in both directions. A self-link counts once.</summary>
    public void AddUndirected(int one, int other, double weight = 1)
    {
        Add(one, other, weight);
        if (one != other)
            Add(other, one, weight);
    }

    public Network Build(IReadOnlyList<string> names)
    {
        // One scattering pass and a sort within each row touch far less distant memory than two counting sorts.
        var network = new Network(names, RowStarts(names.Count), new int[links.Count], new double[links.Count]);
        int parts = Workers.For(links.Count * Network.OperationsPerLink);
        int FirstOf(int part) => (int)((long)names.Count * part / parts);
        Workers.Run(parts, parts, part => FillRows(network, FirstOf(part), FirstOf(part + 1)));
        return Merged(network);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(Network network, int first, int end)
    {
        (_, int[] starts, int[] sources, double[] weights) = network;
        int[] next = starts[first..end];
        foreach (Link link in CollectionsMarshal.AsSpan(links))
        {
            if ((uint)(link.To - first) >= (uint)next.Length)
                continue;
            int slot = next[link.To - first]++;
            (sources[slot], weights[slot]) = (link.From, link.Weight);
        }
        long[] keys = [];
        for (int agent = first; agent < end; agent++)
        {
            Range row = starts[agent]..starts[agent + 1];
            SortRow(sources.AsSpan(row), weights.AsSpan(row), ref keys);
        }
    }

    // Repeats keep their order, so that both directions of an undirected link sum to the same bits.
    private static void SortRow(Span<int> sources, Span<double> weights, ref long[] keys)
    {
        if (keys.Length < sources.Length)
            keys = new long[sources.Length];
        for (int i = 0; i < sources.Length; i++)
            keys[i] = ((long)sources[i] << 32) + i;
        keys.AsSpan(0, sources.Length).Sort(weights);
        for (int i = 0; i < sources.Length; i++)
            sources[i] = (int)(keys[i] >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] RowStarts(int agents)
    {
        var starts = new int[agents + 1];
        foreach (Link link in CollectionsMarshal.AsSpan(links))
            starts[link.To + 1]++;
        for (int agent = 0; agent < agents; agent++)
            starts[agent + 1] += starts[agent];
        return starts;
    }

    private Network Merged(Network sorted)
    {
        (IReadOnlyList<string> names, int[] starts, int[] sources, double[] weights) = sorted;
        int kept = 0;
        Repeats = 0;
        for (int agent = 0, slot = 0; agent < names.Count; agent++)
        {
            for (int end = starts[agent + 1]; slot < end;)
            {
                (int source, double sum) = (sources[slot], weights[slot]);
                for (slot++; slot < end && sources[slot] == source; slot++, Repeats++)
                    sum += weights[slot];
                if (!double.IsFinite(sum))
                {
                    throw new InputException(
                        $"The link from {names[source]} to {names[agent]} has no finite weight. Rescale the weights.");
                }
                if (sum != 0)
                    (sources[kept], weights[kept++]) = (source, sum);
            }
            starts[agent + 1] = kept;
        }
        Array.Resize(ref sources, kept);
        Array.Resize(ref weights, kept);
        return new(names, starts, sources, weights);
    }
}
