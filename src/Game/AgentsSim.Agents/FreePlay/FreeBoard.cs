using AgentsSim.Agents.Delivery;
using AgentsSim.Protocol;
using AgentsSim.Protocol.Settings;
using Akka.Actor;

namespace AgentsSim.Agents.FreePlay;

/// <summary>
/// The newest values that have reached a node in free mode, and when each was made. Delays and loss count in the
/// receiving agent's own turns. Not thread-safe.
/// </summary>
internal sealed class FreeBoard
{
    private readonly NodeSetup node;
    private readonly BoardLayout layout;
    private readonly LinkTiming timing;
    private readonly long episode;
    private readonly Stamped[] actions;
    private readonly Stamped[] interventions;
    private readonly Stamped[] lastHeard;

    // For each agent, what it could have heard at its recent turns, oldest first: its neighbors, then its intervention.
    private readonly List<Stamped[]>[] seen;
    private readonly long[] turns;

    public FreeBoard(NodeSetup node, BoardLayout layout, long episode, double[] start, long now)
    {
        (this.node, this.layout, this.episode, timing) = (node, layout, episode, new(node));
        actions = Array.ConvertAll(start, value => new Stamped(value, now));
        interventions = [.. Enumerable.Repeat(new Stamped(0, now), node.Count)];
        lastHeard = Array.ConvertAll(layout.LinkSources, slot => actions[slot]);
        seen = Array.ConvertAll<int, List<Stamped[]>>(layout.Residents, resident => [Snapshot(resident)]);
        turns = new long[node.Count];
    }

    public StalenessMeter NeighborStaleness { get; } = new();

    public StalenessMeter InterventionStaleness { get; } = new();

    public Stamped this[int slot]
    {
        get => actions[slot];
        set => actions[slot] = value;
    }

    public void Intervene(InterventionBatch batch, long now)
    {
        for (int i = 0; i < batch.Interventions.Length; i++)
            interventions[batch.Offset + i] = new(batch.Interventions[i], now);
    }

    public Turn TurnOf(int resident, long now, ICanTell replyTo)
    {
        List<Stamped[]> recent = seen[resident];
        recent.Add(Snapshot(resident));
        if (recent.Count > 1 + Math.Max(node.Timing.NeighborDelay.Max, node.Timing.InterventionDelay.Max))
            recent.RemoveAt(0);
        Stamped[] At(int age) => recent[Math.Max(0, recent.Count - 1 - age)];

        // Episodes are far apart on this count, so that they do not repeat each other's draws.
        var moment = new Moment((episode << 24) + turns[resident], turns[resident]++, Timed: true);
        (int firstLink, int links) = node.LinksOf(resident).GetOffsetAndLength(lastHeard.Length);
        double[] neighbors = new double[links];
        for (int i = 0, link = firstLink; i < links; i++, link++)
        {
            if (timing.NeighborAge(moment.Round, resident, link) is var age and not DelayLine.NothingNew)
                lastHeard[link] = At(age)[i];
            neighbors[i] = lastHeard[link].Value;
            NeighborStaleness.Add(lastHeard[link].At, now);
        }
        Stamped intervention = At(timing.InterventionAge(moment.Round, resident))[links];
        InterventionStaleness.Add(intervention.At, now);
        return new(moment, neighbors, intervention.Value, actions[resident].Value, replyTo);
    }

    private Stamped[] Snapshot(int resident) =>
        [.. layout.LinkSources[node.LinksOf(resident)].Select(slot => actions[slot]), interventions[resident]];
}

internal readonly record struct Stamped(double Value, long At);
