using AgentsSim.Games;

namespace AgentsSim.Networks;

/// <summary>Tells an undirected network that was saved with each link once, as networkx and igraph save it.</summary>
internal static class OneWayLinks
{
    private const int FewestLinks = 3;

    // Among fewer links, it is no surprise that none is returned.
    private const int ManyLinks = 10;

    /// <summary>A matrix of which only one triangle is filled.</summary>
    public static bool FillOneTriangle(Network network)
    {
        IEnumerable<int> reached = Enumerable.Range(0, network.Agents).Where(agent => !network.SourcesOf(agent).IsEmpty);
        return network.Links >= FewestLinks
            && (reached.All(agent => network.SourcesOf(agent)[^1] < agent)
                || reached.All(agent => network.SourcesOf(agent)[0] > agent));
    }

    /// <summary>A list in which no link has its reverse and, if it is short, no links form a cycle either.</summary>
    public static bool AreNeverReturned(Network network) => network.Links switch
    {
        < FewestLinks => false,
        < ManyLinks => !HasCycle(network),
        _ => FillOneTriangle(network) || !AnyIsReturned(network),
    };

    private static bool AnyIsReturned(Network network)
    {
        for (int agent = 0; agent < network.Agents; agent++)
        {
            foreach (int source in network.SourcesOf(agent))
            {
                if (source > agent && network.SourcesOf(source).BinarySearch(agent) >= 0)
                    return true;
            }
        }
        return false;
    }

    // Only around a cycle can a walk take more steps than there are links.
    private static bool HasCycle(Network network)
    {
        int[] ends = network.Sources;
        for (int step = 0; step < network.Links; step++)
            ends = [.. ends.SelectMany(agent => network.SourcesOf(agent).ToArray()).Distinct()];
        return ends.Length > 0;
    }
}
