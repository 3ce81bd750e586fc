using System.Collections.Immutable;

namespace AgentsSim.Agents.Actors;

/// <summary>The addresses of a node's agents, and who among them listens to whom. Immutable.</summary>
internal sealed class AddressBook
{
    private readonly ImmutableArray<IActorRef>[] listeners;

    public AddressBook(NodeSetup node, BoardLayout layout, ImmutableArray<IActorRef> agents)
    {
        Agents = agents;
        var found = new List<IActorRef>?[layout.Size];
        for (int resident = 0; resident < node.Count; resident++)
        {
            foreach (int slot in layout.LinkSources.AsSpan(node.LinksOf(resident)))
            {
                List<IActorRef> ofSource = found[slot] ??= [];
                ofSource.Add(agents[resident]);
            }
        }
        listeners = Array.ConvertAll(found, ofSource => ofSource?.ToImmutableArray() ?? []);
        AgentAt = [.. node.Agents.Ids, .. node.Peers.SelectMany(peer => peer.Imports)];
    }

    /// <summary>By their index on the node.</summary>
    public ImmutableArray<IActorRef> Agents { get; }

    // For each slot of a board, the agent's index in the game.
    private int[] AgentAt { get; }

    /// <summary>Those who listen to the agent in this slot of a board.</summary>
    public ImmutableArray<IActorRef> ListenersOf(int slot) => listeners[slot];

    /// <summary>Passes on the action of an agent that lives on another node, as that agent would have sent it.</summary>
    public void TellListeners(int slot, int episode, Stamped action)
    {
        var acted = new NeighborActed(episode, AgentAt[slot], action);
        foreach (IActorRef listener in listeners[slot])
            listener.Tell(acted);
    }
}
