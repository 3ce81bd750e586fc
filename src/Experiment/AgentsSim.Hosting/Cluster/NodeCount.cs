namespace AgentsSim.Hosting.Cluster;

/// <summary>What <c>--nodes</c> may be.</summary>
public static class NodeCount
{
    /// <summary>Every member keeps a connection to every other, and watches it.</summary>
    public const int Most = 32;

    public static void Check(int nodes, int agents = int.MaxValue)
    {
        if (nodes is < 1 or > Most)
            throw new InputException($"--nodes is {nodes}. Give a number from 1 to {Most}.");
        if (nodes > agents)
            throw new InputException(
                $"--nodes is {nodes}, but every node needs an agent and the game has {agents}. Give at most {agents}.");
    }

    /// <summary>Nodes are counted from 0 in the code, and from 1 for the user.</summary>
    public static string Name(int node) => $"node-{node + 1}";

    public static string Names(IEnumerable<int> nodes) => string.Join(", ", nodes.Select(Name));
}
