using AgentsSim.Agents.Meters;
using AgentsSim.Common;
using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>The agents that a node holds, in ascending order of their index in the game, with their private parameters.</summary>
public sealed record Residents(int[] Ids, double[] Q, double[] W, double[] D, double[] Start)
{
    public IReadOnlyList<AgentParameter> Parameters { get; init; } = [];

    public ActionLimits? Bounds { get; init; }
}

/// <summary>The agents, by ascending index in the game, whose actions come from another node and go to it.</summary>
public sealed record PeerExchange(int Node, int[] Imports, int[] Exports);

/// <summary>
/// All that one node knows. It is private to the node. <c>Links</c> has a row for each of its agents, whose sources are indices in
/// the game.
/// </summary>
public sealed record NodeSetup(
    int Node,
    int AgentsInGame,
    Residents Agents,
    CompressedRows Links,
    IReadOnlyList<PeerExchange> Peers,
    Timing Timing,
    RandomKey TimingKey,
    MaskSettings? Mask,
    byte[] MaskSecret)
{
    public IResponse Response { get; init; } = Responses.Best;

    public NodeEvents Events { get; init; } = NodeEvents.None;

    /// <summary>It changes no trajectory, so a checkpoint's fingerprint leaves it out.</summary>
    public HostingKind Hosting { get; init; } = HostingKind.Packed;

    /// <summary>Set if the regulator sees only totals.</summary>
    public Metering? Metering { get; init; }

    public int Count => Agents.Ids.Length;

    /// <summary>For a node that chooses by itself, and so goes by its own agents and links under <c>auto</c>.</summary>
    public NodeSetup HostedAs(HostingKind asked) =>
        this with { Hosting = HostingChoice.For(asked, Timing.Mode, Count, Links.Sources.Length) };

    public Range LinksOf(int resident) => Links.RowStarts[resident]..Links.RowStarts[resident + 1];

    /// <summary>The marks of its events. The beginning and the end of an outage count as events too.</summary>
    internal (int Last, bool Ahead) MarksAfter(int steerRound)
    {
        (int Last, bool Ahead) own = Events.MarksAfter(steerRound);
        (int Last, bool Ahead) ofOutages = Timing.Outages?.MarksAfter(steerRound) ?? own;
        return (Math.Max(own.Last, ofOutages.Last), own.Ahead || ofOutages.Ahead);
    }

    /// <summary>The names of those of <see cref="Game.Features"/> that this node's agents have.</summary>
    internal IEnumerable<string> FeatureNames()
    {
        yield return Response.Feature.Name;
        if (Enumerable.Range(0, Count).Any(HasBothSigns))
            yield return PlayFeature.MixedSigns;
        if (Agents.Bounds is not null)
            yield return PlayFeature.Bounds;
    }

    /// <summary>What one agent's actor is created from.</summary>
    internal AgentSetup SetupOf(int resident)
    {
        double[] weights = Links.Weights[LinksOf(resident)];
        int id = Agents.Ids[resident];
        var payoff = new Payoff(Agents.Q[resident], Agents.W[resident], Agents.D[resident]);
        AgentMask? mask = Mask is null ? null : Masking.For(Mask, MaskSecret, id);
        OwnEvent[] events = Events.Of(id, Links.Sources.AsSpan(LinksOf(resident)));
        return new(id, resident, Response, payoff, mask, weights, Agents.Start[resident], events)
        {
            CommonEvents = Events.Common,
            Parameters = AgentParameter.Of(Agents.Parameters, resident),
            Min = Agents.Bounds?.Min[resident] ?? double.NegativeInfinity,
            Max = Agents.Bounds?.Max[resident] ?? double.PositiveInfinity,
        };
    }

    private bool HasBothSigns(int resident)
    {
        double[] weights = Links.Weights[LinksOf(resident)];
        return Array.Exists(weights, weight => weight < 0) && Array.Exists(weights, weight => weight > 0);
    }
}
