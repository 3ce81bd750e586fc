using System.Text.Json;
using System.Text.Json.Serialization;
using AgentsSim.Agents.Meters;
using AgentsSim.Games;
using AgentsSim.Games.Formulas;

namespace AgentsSim.Agents;

/// <summary>A <see cref="NodeSetup"/> as a member's file holds it, and as a checkpoint's fingerprint sees it.</summary>
public sealed record StoredNode(
    int Node, int AgentsInGame, StoredNode.AgentColumns Agents, CompressedRows Links, IReadOnlyList<StoredNode.Peer?> Peers,
    StoredTiming Timing, StoredKey TimingKey, StoredNode.MaskScales? Mask, byte[] MaskSecret, string? Response = null)
{
    public StoredEvents? Events { get; init; }

    /// <summary>Set if the regulator sees only totals.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public MeteringKeys? Metering { get; init; }

    public static StoredNode Of(NodeSetup node) => new(
        node.Node, node.AgentsInGame, AgentColumns.Of(node.Agents),
        node.Links,
        [.. node.Peers.Select(peer => new Peer(peer.Node, peer.Imports, peer.Exports))], StoredTiming.Of(node.Timing),
        new(node.TimingKey.Value), node.Mask is { } mask ? new(mask.Epsilon, mask.D, mask.W, mask.Q) : null, node.MaskSecret,
        node.Response == Responses.Best ? null : node.Response.Text)
    {
        Events = StoredEvents.Of(node.Events.All),
        Metering = node.Metering is { } metering ? MeteringKeys.Of(metering) : null,
    };

    public NodeSetup Restore(JsonSerializerOptions options) => new(
        Node, AgentsInGame, Agents.Restore(),
        Links,
        [.. Peers.Select(
            peer => peer is null ? throw new JsonException() : new PeerExchange(peer.Node, peer.Imports, peer.Exports))],
        Timing.Restore(options), new(TimingKey.Value), Mask is null ? null : new(Mask.Epsilon, Mask.D, Mask.W, Mask.Q),
        MaskSecret)
    {
        Events = Events is null ? NodeEvents.None : new(Events.Restore(), Agents.Restore().Parameters),
        Response = RestoreResponse(),
        Metering = Metering?.Restore(),
    };

    private IResponse RestoreResponse()
    {
        try
        {
            return Response is null ? Responses.Best : Responses.Of(Response, Agents.Restore().Parameters);
        }
        catch (FormulaException mistake)
        {
            throw new JsonException(mistake.Message, mistake);
        }
    }

    public sealed record AgentColumns(
        int[] Ids, double[] Q, double[] W, double[] D, double[] Start, Column?[]? Parameters = null, Limits? Bounds = null)
    {
        public static AgentColumns Of(Residents agents) => new(
            agents.Ids, agents.Q, agents.W, agents.D, agents.Start,
            agents.Parameters.Count == 0 ? null : [.. agents.Parameters.Select(each => new Column(each.Name, each.Values))],
            agents.Bounds is { } bounds ? new(bounds.Min, bounds.Max) : null);

        public Residents Restore() => new(Ids, Q, W, D, Start)
        {
            Parameters = Array.ConvertAll(
                Parameters ?? [], each => each is null ? throw new JsonException() : new AgentParameter(each.Name, each.Values)),
            Bounds = Bounds is null ? null : new(Bounds.Min, Bounds.Max),
        };
    }

    public sealed record Column(string Name, double[] Values);

    public sealed record Limits(double[] Min, double[] Max);

    public sealed record Peer(int Node, int[] Imports, int[] Exports);

    public sealed record MeteringKeys(StoredKey ObservationKey, double[]?[]? CapWeights = null)
    {
        public static MeteringKeys Of(Metering metering) =>
            new(new(metering.ObservationKey.Value), metering.CapWeights is [] ? null : [.. metering.CapWeights]);

        public Metering Restore() => new(new(ObservationKey.Value))
        {
            CapWeights = Array.ConvertAll(CapWeights ?? [], weights => weights ?? throw new JsonException()),
        };
    }

    public sealed record MaskScales(double Epsilon, double D = 0, double W = 0, double Q = 0);
}
