using AgentsSim.Common;

namespace AgentsSim.Games;

/// <summary>Collects links in any order and turns them into a <see cref="Network"/>, in time linear in their number.</summary>
internal sealed class NetworkBuilder(int expectedLinks = 0)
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
        // Two stable counting sorts, by source and then by receiver, leave each row ascending.
        int[] columnStarts = ColumnStarts(names.Count);
        int[] next = [.. columnStarts];
        var receivers = new int[links.Count];
        var weights = new double[links.Count];
        foreach (Link link in links)
        {
            int slot = next[link.From]++;
            (receivers[slot], weights[slot]) = (link.To, link.Weight);
        }
        return Merged(new Network(names, columnStarts, receivers, weights).Transposed());
    }

    private int[] ColumnStarts(int agents)
    {
        var starts = new int[agents + 1];
        foreach (Link link in links)
            starts[link.From + 1]++;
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

    private readonly record struct Link(int From, int To, double Weight);
}
