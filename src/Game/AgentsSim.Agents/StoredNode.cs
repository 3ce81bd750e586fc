using System.Text.Json;
using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>A <see cref="NodeSetup"/> as a member's file holds it, and as a checkpoint's fingerprint sees it.</summary>
public sealed record StoredNode(
    int Node, int AgentsInGame, StoredNode.AgentColumns Agents, StoredNode.LinkRows Links, IReadOnlyList<StoredNode.Peer?> Peers,
    StoredTiming Timing, StoredKey TimingKey, StoredNode.MaskScales? Mask, byte[] MaskSecret, string? Response = null)
{
    public StoredEvents? Events { get; init; }

    public static StoredNode Of(NodeSetup node) => new(
        node.Node, node.AgentsInGame, new(node.Agents.Ids, node.Agents.Q, node.Agents.W, node.Agents.D, node.Agents.Start),
        new(node.Links.RowStarts, node.Links.Sources, node.Links.Weights),
        [.. node.Peers.Select(peer => new Peer(peer.Node, peer.Imports, peer.Exports))], StoredTiming.Of(node.Timing),
        new(node.TimingKey.Value), node.Mask is { } mask ? new(mask.Epsilon, mask.D, mask.W, mask.Q) : null, node.MaskSecret,
        node.Response == Responses.Best ? null : node.Response.Feature.Name)
    {
        Events = StoredEvents.Of(node.Events.All),
    };

    public NodeSetup Restore(JsonSerializerOptions options) => new(
        Node, AgentsInGame, new(Agents.Ids, Agents.Q, Agents.W, Agents.D, Agents.Start),
        new(Links.RowStarts, Links.Sources, Links.Weights),
        [.. Peers.Select(
            peer => peer is null ? throw new JsonException() : new PeerExchange(peer.Node, peer.Imports, peer.Exports))],
        Timing.Restore(options), new(TimingKey.Value), Mask is null ? null : new(Mask.Epsilon, Mask.D, Mask.W, Mask.Q),
        MaskSecret)
    {
        Events = Events is null ? NodeEvents.None : new(Events.Restore()),
        Response = Response is null
            ? Responses.Best
            : Responses.All.FirstOrDefault(known => known.Feature.Name == Response) ?? throw new JsonException(),
    };

    public sealed record AgentColumns(int[] Ids, double[] Q, double[] W, double[] D, double[] Start);

    public sealed record LinkRows(int[] RowStarts, int[] Sources, double[] Weights);

    public sealed record Peer(int Node, int[] Imports, int[] Exports);

    public sealed record MaskScales(double Epsilon, double D = 0, double W = 0, double Q = 0);
}
