using AgentsSim.Core.SecureSums;

namespace AgentsSim.Agents.Meters;

/// <summary>
/// A node's parties to the secure sums of one attempt: the node itself, or each of its agents. Their keys are drawn for this
/// attempt and are never stored, so rounds that are played again get new masks.
/// </summary>
internal sealed class NodeParties : IDisposable
{
    /// <summary>Each pair of parties agrees on a key, so the cost grows with the square of their number.</summary>
    public const int MostAgentsAsParties = 100;

    private readonly PartyKey[] keys;
    private readonly PublicKeys?[] announced;
    private Party[] parties = [];

    public NodeParties(NodeSetup node, NodeOutbox outbox)
    {
        bool agentsAreParties =
            outbox.SharesMemory && node.Hosting == HostingKind.Actors && node.AgentsInGame <= MostAgentsAsParties;
        keys = [.. Enumerable.Range(0, agentsAreParties ? node.Count : 1).Select(_ => new PartyKey())];
        Announcement = new(outbox.Attempt, node.Node, keys.Length, [.. keys.SelectMany(key => key.PublicKey)]);
        announced = new PublicKeys?[outbox.Nodes.Count];
        announced[node.Node] = Announcement;
    }

    public int Count => keys.Length;

    /// <summary>What the other nodes need of these parties.</summary>
    public PublicKeys Announcement { get; }

    public void Take(PublicKeys others) => announced[others.Node] ??= others;

    /// <summary>False while the keys of some node are missing.</summary>
    public bool TryAgree()
    {
        if (Array.Exists(announced, node => node is null))
            return false;
        IEnumerable<byte[]> everyKey = announced.SelectMany(node => node!.Keys.Chunk(node.Keys.Length / node.Parties));
        using var roster = new Core.SecureSums.Roster(everyKey);
        parties = Array.ConvertAll(keys, key => key.Agree(roster));
        return true;
    }

    /// <summary>The shares of all these parties, given the part of each.</summary>
    public byte[] Mask(TotalsLayout layout, int round, Tally[] parts)
    {
        byte[] shares = new byte[parties.Length * layout.ShareBytes];
        for (int party = 0; party < parties.Length; party++)
            layout.Mask(parties[party], round, parts[party]).CopyTo(shares, party * layout.ShareBytes);
        return shares;
    }

    public void Dispose() => Array.ForEach(keys, key => key.Dispose());
}
