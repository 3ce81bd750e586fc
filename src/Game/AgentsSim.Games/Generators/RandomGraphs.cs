namespace AgentsSim.Games.Generators;

internal static class RandomGraphs
{
    /// <summary>Each pair is linked by chance. The gaps between links are drawn, so absent links cost nothing.</summary>
    public static IEnumerable<Pair> ErdosRenyi(int agents, double chance, RandomKey key)
    {
        double logMiss = Math.Log(1 - chance);
        for (int high = 1; high < agents && logMiss < 0; high++)
        {
            double low = -1;
            for (int draw = 0; (low += 1 + Math.Floor(Math.Log(1 - key.Unit(high, draw)) / logMiss)) < high; draw++)
                yield return new((int)low, high);
        }
    }

    /// <summary>Watts and Strogatz: a ring in which the far end of each link moves, by chance, to a random agent.</summary>
    public static IEnumerable<Pair> SmallWorld(int agents, int reach, double rewire, RandomKey key)
    {
        // In a nearly complete graph a free partner is rare, and the link then stays where it is.
        const int Attempts = 32;
        HashSet<Pair> shortcuts = [];
        for (int agent = 0; agent < agents; agent++)
        {
            for (int step = 1; step <= reach; step++)
            {
                var pair = new Pair(agent, (agent + step) % agents);
                int beyondRing = agents - 1 - (2 * reach);
                bool moves = beyondRing > 0 && key.Unit(agent, step) < rewire;
                for (int attempt = 1; moves && attempt <= Attempts; attempt++)
                {
                    var shortcut = new Pair(agent, (agent + reach + 1 + key.Below(beyondRing, agent, step, attempt)) % agents);
                    if (shortcuts.Add(shortcut))
                        (pair, moves) = (shortcut, false);
                }
                yield return pair;
            }
        }
    }

    /// <summary>
    /// Barabási and Albert: from a small complete graph, each newcomer picks agents in proportion to their degree.
    /// </summary>
    public static IEnumerable<Pair> ScaleFree(int agents, int linksEach, RandomKey key)
    {
        List<Pair> pairs = new(agents * linksEach);
        pairs.AddRange(Lattices.Complete(linksEach + 1));
        var lastPickedBy = new int[agents];
        for (int newcomer = linksEach + 1; newcomer < agents; newcomer++)
        {
            int earlier = pairs.Count;
            for (int draw = 0; pairs.Count < earlier + linksEach; draw++)
            {
                // A random end of a random link is an agent drawn in proportion to its degree.
                int end = key.Below(2 * earlier, newcomer, draw);
                int picked = end % 2 == 0 ? pairs[end / 2].Low : pairs[end / 2].High;
                if (lastPickedBy[picked] != newcomer)
                    pairs.Add(new(picked, newcomer));
                lastPickedBy[picked] = newcomer;
            }
        }
        return pairs;
    }
}
