namespace AgentsSim.Agents;

/// <summary>The addresses of one attempt: the regulator's inbox, and every node by its index.</summary>
public sealed record NodeOutbox(long Attempt, ICanTell Regulator, IReadOnlyList<ICanTell> Nodes)
{
    /// <summary>The regulator is in this process, so a vector need not be cut into frames.</summary>
    public bool SharesMemory { get; init; }

    public void Send(IToRegulator message) => Regulator.Tell(message, ActorRefs.NoSender);

    public void Send(int peer, IToNode message) => Nodes[peer].Tell(message, ActorRefs.NoSender);

    /// <summary>
    /// Neighbors' values go straight to their nodes: routed through the regulator, they would show it the links.
    /// </summary>
    internal void Broadcast(
        int node, long round, double[] board, BoardLayout layout, int informedAsOf, (int Last, bool Ahead) events)
    {
        foreach ((int peer, int[] slots) in layout.Exports)
        {
            foreach ((int offset, double[] actions) in Batches.Pick(board, slots))
                Send(peer, new NeighborBatch(Attempt, node, round, offset, actions));
        }
        foreach ((int offset, double[] actions) in Batches.Pick(board, layout.Residents, SharesMemory))
            Send(new ActionBatch(Attempt, node, round, offset, actions, informedAsOf, events.Last, events.Ahead));
    }
}
