using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>
/// An event as its one agent holds it: for a parameter or, if there is none, for the weight of a link. <c>Slot</c> is the
/// parameter's place among <c>game.parameters</c>, if it is one of those.
/// </summary>
internal readonly record struct OwnEvent(
    int Round, string? Parameter, ShockKind Kind, double Value, int Link = -1, int Slot = -1);

/// <summary>The events of one node's agents. Immutable.</summary>
public sealed class NodeEvents(GameEvents events)
{
    private readonly ILookup<int, LinkChange> linksInto = events.Links.ToLookup(link => link.To);
    private readonly int[] rounds = events.Rounds();

    public static NodeEvents None { get; } = new(GameEvents.None);

    public GameEvents All => events;

    /// <summary>All that the node tells of them, once it has answered the interventions of this round of steering.</summary>
    internal (int Last, bool Ahead) MarksAfter(int steerRound)
    {
        int found = Array.BinarySearch(rounds, steerRound), past = found >= 0 ? found + 1 : ~found;
        return (past == 0 ? Steering.NotYet : rounds[past - 1], past < rounds.Length);
    }

    /// <summary><paramref name="sources"/> are those of the agent's links, the ones still to be added included.</summary>
    internal OwnEvent[] Of(int agent, ReadOnlySpan<int> sources, IReadOnlyList<AgentParameter> parameters)
    {
        if (rounds.Length == 0)
            return [];
        List<OwnEvent> own = [];
        foreach (Shock shock in events.Shocks)
        {
            if (Array.BinarySearch(shock.Agents, agent) is not (>= 0 and int place))
                continue;
            int slot = AgentParameter.IndexOf(parameters, shock.Parameter);
            own.Add(new(shock.Round, shock.Parameter, shock.Kind, shock.Values[place], Slot: slot));
        }
        foreach (LinkChange link in linksInto[agent])
            own.Add(new(link.Round, null, ShockKind.Set, link.Weight, sources.BinarySearch(link.From)));
        return [.. own.OrderBy(each => each.Round)];
    }
}
