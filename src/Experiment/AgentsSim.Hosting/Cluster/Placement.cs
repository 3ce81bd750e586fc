namespace AgentsSim.Hosting.Cluster;

/// <summary>
/// Shares agents out among nodes so that few links cross, in time linear in the links. The result depends on the network
/// alone, which lets a resumed run find each agent's checkpoint on the same node.
/// </summary>
internal sealed class Placement
{
    // A node may hold this much more or less than its share, which gives agents room to move to their neighbors.
    private const double Slack = 0.03;
    private const int RefiningPasses = 4;

    // Telling apart agents with more links than this into a region would cost time and gain nothing.
    private const int MostPull = 64;

    private readonly Network incoming;
    private readonly Network outgoing;
    private readonly int agents;
    private readonly int nodes;

    private Placement(Network network, int nodes) =>
        (incoming, outgoing, agents, this.nodes) = (network, network.Transposed(), network.Agents, nodes);

    /// <summary>Each agent's node. No node is empty.</summary>
    public static int[] Of(Network network, int nodes)
    {
        NodeCount.Check(nodes, network.Agents);
        if (nodes == 1)
            return new int[network.Agents];
        var placement = new Placement(network, nodes);
        // Generators and many files number neighbors alike, and then plain blocks are hard to beat.
        int[][] candidates = [placement.InBlocks(), placement.Grown()];
        return candidates.Select(placement.Refined).MinBy(nodeOf => CrossingLinks(network, nodeOf))!;
    }

    public static int CrossingLinks(Network network, int[] nodeOf)
    {
        int crossing = 0;
        for (int agent = 0; agent < network.Agents; agent++)
        {
            foreach (int source in network.SourcesOf(agent))
                crossing += nodeOf[source] == nodeOf[agent] ? 0 : 1;
        }
        return crossing;
    }

    private int NodeAt(int rank) => (int)((long)rank * nodes / agents);

    private int[] InBlocks() => [.. Enumerable.Range(0, agents).Select(NodeAt)];

    // Fills one node after another, each time with the agent that has most links to those already in it.
    private int[] Grown()
    {
        const int Unplaced = -1;
        int[] nodeOf = [.. Enumerable.Repeat(Unplaced, agents)];
        byte[] pull = new byte[agents];
        Queue<int>[] pulled = [.. Enumerable.Range(0, MostPull + 1).Select(_ => new Queue<int>())];
        int strongest = 0, firstUnplaced = 0;

        int Next()
        {
            for (; strongest > 0; strongest--)
            {
                while (pulled[strongest].TryDequeue(out int agent))
                {
                    if (nodeOf[agent] == Unplaced)
                        return agent;
                }
            }
            return firstUnplaced = Array.IndexOf(nodeOf, Unplaced, firstUnplaced);
        }

        void Pull(ReadOnlySpan<int> neighbors)
        {
            foreach (int neighbor in neighbors)
            {
                if (nodeOf[neighbor] != Unplaced || pull[neighbor] == MostPull)
                    continue;
                pulled[++pull[neighbor]].Enqueue(neighbor);
                strongest = Math.Max(strongest, pull[neighbor]);
            }
        }

        for (int rank = 0; rank < agents; rank++)
        {
            int agent = Next();
            nodeOf[agent] = NodeAt(rank);
            // A new node starts on the edge of the last, so that what remains stays in one piece.
            if (rank > 0 && NodeAt(rank) != NodeAt(rank - 1))
            {
                Array.Clear(pull);
                Array.ForEach(pulled, queue => queue.Clear());
            }
            Pull(incoming.SourcesOf(agent));
            Pull(outgoing.SourcesOf(agent));
        }
        return nodeOf;
    }

    // Moves agents to the node that holds most of their neighbors, as far as the slack allows.
    private int[] Refined(int[] nodeOf)
    {
        double share = (double)agents / nodes;
        (int fewest, int most) = (Math.Max(1, (int)(share * (1 - Slack))), (int)Math.Ceiling(share * (1 + Slack)));
        int[] sizes = new int[nodes], links = new int[nodes];
        Array.ForEach(nodeOf, node => sizes[node]++);
        for (int step = 0; step < RefiningPasses * agents; step++)
        {
            int agent = step % agents, home = nodeOf[agent], best = home;
            if (sizes[home] <= fewest)
                continue;
            Array.Clear(links);
            foreach (int neighbor in incoming.SourcesOf(agent))
                links[nodeOf[neighbor]]++;
            foreach (int neighbor in outgoing.SourcesOf(agent))
                links[nodeOf[neighbor]]++;
            for (int node = 0; node < nodes; node++)
                best = links[node] > links[best] && sizes[node] < most ? node : best;
            sizes[home]--;
            sizes[nodeOf[agent] = best]++;
        }
        return nodeOf;
    }
}
