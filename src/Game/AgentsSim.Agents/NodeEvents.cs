using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>
/// An event as an agent holds it: for a parameter or, if there is none, for the weight of a link. <c>Order</c> is the number of
/// common shocks that come before it. <c>Slot</c> is the parameter's place among <c>game.parameters</c>, if it is one of those.
/// </summary>
internal readonly record struct OwnEvent(
    int Round, int Order, string? Parameter, ShockKind Kind, double Value, int Link = -1, int Slot = -1)
{
    public bool IsBefore(OwnEvent common) => Round == common.Round ? Order <= common.Order : Round < common.Round;
}

/// <summary>The events of one node's agents. Immutable.</summary>
public sealed class NodeEvents(GameEvents events, IReadOnlyList<AgentParameter> parameters)
{
    private readonly ILookup<int, LinkChange> linksInto = events.Links.ToLookup(link => link.To);
    private readonly int[] rounds = events.Rounds();

    private readonly int[] commonNumbers =
        [.. events.Shocks.Index().Where(shock => shock.Item.IsCommon).Select(shock => shock.Index)];

    // For each agent, the numbers of the shocks that name it.
    private readonly ILookup<int, int> shocksOf = events.Shocks.Index()
        .SelectMany(shock => shock.Item.Agents, (shock, agent) => KeyValuePair.Create(agent, shock.Index))
        .ToLookup(pair => pair.Key, pair => pair.Value);

    public static NodeEvents None { get; } = new(GameEvents.None, []);

    public GameEvents All => events;

    /// <summary>The shocks that every agent has alike. Each is every agent's own, so they all share this array.</summary>
    internal OwnEvent[] Common { get; } = [.. events.Shocks.Where(shock => shock.IsCommon)
        .Select((shock, order) => AsOwn(shock, order, place: 0, parameters)).OrderBy(each => each.Round)];

    /// <summary>All that the node tells of them, once it has answered the interventions of this round of steering.</summary>
    internal (int Last, bool Ahead) MarksAfter(int steerRound) => Steering.MarksAfter(rounds, steerRound);

    /// <summary>
    /// An agent's events besides the <see cref="Common"/> ones. <paramref name="sources"/> are those of its links, the ones still
    /// to be added included.
    /// </summary>
    internal OwnEvent[] Of(int agent, ReadOnlySpan<int> sources)
    {
        if (!shocksOf.Contains(agent) && !linksInto.Contains(agent))
            return [];
        List<OwnEvent> own = [];
        foreach (int number in shocksOf[agent])
        {
            Shock shock = events.Shocks[number];
            int commonBefore = ~Array.BinarySearch(commonNumbers, number);
            own.Add(AsOwn(shock, commonBefore, Array.BinarySearch(shock.Agents, agent), parameters));
        }
        foreach (LinkChange link in linksInto[agent])
            own.Add(new(link.Round, int.MaxValue, null, ShockKind.Set, link.Weight, sources.BinarySearch(link.From)));
        return [.. own.OrderBy(each => each.Round)];
    }

    private static OwnEvent AsOwn(Shock shock, int order, int place, IReadOnlyList<AgentParameter> parameters) => new(
        shock.Round, order, shock.Parameter, shock.Kind, shock.ValueAt(place),
        Slot: AgentParameter.IndexOf(parameters, shock.Parameter));
}
