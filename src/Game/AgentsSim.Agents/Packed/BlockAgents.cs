using System.Runtime.InteropServices;
using AgentsSim.Games;

namespace AgentsSim.Agents.Packed;

/// <summary>
/// The private parameters of consecutive agents of a node, in one array for each parameter. An agent is known by its place in the
/// block. What no mask or event changes is read from the node's own arrays, to save memory.
/// </summary>
internal sealed class BlockAgents
{
    private readonly NodeSetup node;
    private readonly int first;
    private readonly ArraySegment<double> q, w, d, weights;
    private readonly double[][] parameters;
    private readonly AgentMask[] masks = [];
    private readonly OwnEvent[][] events = [];
    private readonly EventCursor[] cursors = [];
    private int lastEventRound = Steering.NotYet;

    public BlockAgents(NodeSetup node, int first, int count)
    {
        this.node = node;
        this.first = first;
        Count = count;
        GameEvents all = node.Events.All;
        bool payoffsChange = node.Mask is not null || all.Shocks.Count > 0;
        q = Part(node.Agents.Q, first, count, payoffsChange);
        w = Part(node.Agents.W, first, count, payoffsChange);
        d = Part(node.Agents.D, first, count, payoffsChange);
        int firstLink = node.Links.RowStarts[first];
        weights = Part(node.Links.Weights, firstLink, node.Links.RowStarts[first + count] - firstLink, all.Links.Count > 0);
        CommonWeight = all.Links.Count == 0 && AreAlike(weights) ? weights[0] : null;

        IEnumerable<int> residents = Enumerable.Range(first, count);
        parameters = node.Agents.Parameters.Count == 0
            ? []
            : [.. residents.Select(resident => AgentParameter.Of(node.Agents.Parameters, resident))];
        if (all.Shocks.Count + all.Links.Count > 0)
        {
            events = [.. residents.Select(EventsOf)];
            cursors = new EventCursor[count];
        }
        if (node.Mask is { } settings)
        {
            masks = all.Shocks.Count > 0 ? new AgentMask[count] : [];
            Mask(settings);
        }
    }

    public int Count { get; }

    public ReadOnlySpan<double> Q => q;

    public ReadOnlySpan<double> W => w;

    public ReadOnlySpan<double> D => d;

    /// <summary>The weight that all of the block's links have and keep, if there is one.</summary>
    public double? CommonWeight { get; }

    /// <summary>An agent's links, among those of the node.</summary>
    public Range LinksOf(int place) => node.LinksOf(first + place);

    public ReadOnlySpan<double> WeightsOf(int place)
    {
        int[] rowStarts = node.Links.RowStarts;
        int from = rowStarts[first + place];
        return weights.AsSpan(from - rowStarts[first], rowStarts[first + place + 1] - from);
    }

    public AgentTraits TraitsOf(int place)
    {
        ActionLimits? bounds = node.Agents.Bounds;
        return new(
            node.Agents.Ids[first + place],
            new(q[place], w[place], d[place]),
            parameters.Length == 0 ? [] : parameters[place],
            bounds is null ? double.NegativeInfinity : bounds.Min[first + place],
            bounds is null ? double.PositiveInfinity : bounds.Max[first + place]);
    }

    /// <summary>
    /// Applies the events that are due by this round of steering, and have not been applied yet. Returns the places of the agents
    /// whose weights have changed.
    /// </summary>
    public int[] UndergoEventsUpTo(int round)
    {
        int due = node.Events.MarksAfter(round).Last;
        if (due == lastEventRound)
            return [];
        lastEventRound = due;
        List<int> reweighted = [];
        for (int place = 0; place < Count; place++)
        {
            while (cursors[place].Next(events[place], node.Events.Common, round) is { } change)
            {
                Undergo(place, change);
                if (change.Parameter is null)
                    reweighted.Add(place);
            }
        }
        return [.. reweighted];
    }

    private static ArraySegment<double> Part(double[] all, int first, int count, bool copy)
    {
        var part = new ArraySegment<double>(all, first, count);
        return copy ? part.ToArray() : part;
    }

    private static bool AreAlike(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(values);
        return !bits.IsEmpty && !bits.ContainsAnyExcept(bits[0]);
    }

    private OwnEvent[] EventsOf(int resident) =>
        node.Events.Of(node.Agents.Ids[resident], node.Links.Sources.AsSpan(node.LinksOf(resident)));

    private void Mask(MaskSettings settings)
    {
        for (int place = 0; place < Count; place++)
        {
            AgentTraits agent = TraitsOf(place);
            AgentMask mask = Masking.For(settings, node.MaskSecret, agent.Id);
            Store(place, Masking.Apply(agent.Payoff, mask));
            if (masks.Length > 0)
                masks[place] = mask;
        }
    }

    private void Undergo(int place, OwnEvent change)
    {
        if (change.Parameter is null)
        {
            int firstLink = node.Links.RowStarts[first + place] - node.Links.RowStarts[first];
            weights.AsSpan()[firstLink + change.Link] = change.Value;
            return;
        }
        AgentTraits agent = AgentStep.After(TraitsOf(place), change, masks.Length > 0 ? masks[place] : null);
        Store(place, agent.Payoff);
        if (parameters.Length > 0)
            parameters[place] = agent.Parameters;
    }

    private void Store(int place, Payoff payoff)
    {
        q.AsSpan()[place] = payoff.Q;
        w.AsSpan()[place] = payoff.W;
        d.AsSpan()[place] = payoff.D;
    }
}
