namespace AgentsSim.Agents.Delivery;

/// <summary>
/// A board is a node's copy of one round's actions: its own agents' first, then those that each peer sends. This says
/// where each value lies on it. Immutable.
/// </summary>
public sealed class BoardLayout
{
    private readonly Dictionary<int, int> firstImportFrom = [];

    public BoardLayout(NodeSetup node)
    {
        int[] slotOf = new int[node.AgentsInGame];
        foreach (int agent in node.Agents.Ids)
            slotOf[agent] = Size++;
        foreach (PeerExchange peer in node.Peers)
        {
            firstImportFrom[peer.Node] = Size;
            foreach (int agent in peer.Imports)
                slotOf[agent] = Size++;
        }
        int[] SlotsOf(int[] agents) => Array.ConvertAll(agents, agent => slotOf[agent]);
        bool holdsAll = node.Count == node.AgentsInGame;
        Residents = holdsAll ? node.Agents.Ids : SlotsOf(node.Agents.Ids);
        LinkSources = holdsAll ? node.Links.Sources : SlotsOf(node.Links.Sources);
        Exports = [.. node.Peers.Select(peer => (peer.Node, SlotsOf(peer.Exports)))];
    }

    public int Size { get; }

    public int Imports => Size - Residents.Length;

    public int[] Residents { get; }

    /// <summary>For each incoming link, the slot of its source.</summary>
    public int[] LinkSources { get; }

    public IReadOnlyList<(int Node, int[] Slots)> Exports { get; }

    public int FirstImportFrom(int node) => firstImportFrom[node];
}
