using System.Collections.Immutable;

namespace AgentsSim.Agents.Actors;

/// <summary>
/// Cuts a node's <see cref="Signals"/> into what each of its agents has been sent so far. Both hostings save the same signals,
/// so this is also how a checkpoint of either reaches the agents' actors.
/// </summary>
internal sealed class EpisodeOpening
{
    private readonly NodeSetup node;
    private readonly BoardLayout layout;
    private readonly Signals signals;
    private readonly long now;

    // The boards, by their age. An action is stamped once, however many agents listen to it.
    private readonly Stamped[][] boards;

    public EpisodeOpening(NodeSetup node, BoardLayout layout, Signals signals)
    {
        this.node = node;
        this.layout = layout;
        this.signals = signals;
        now = StalenessMeter.Now;
        int longestDelay = Math.Max(node.Timing.NeighborDelay.Max, node.Timing.InterventionDelay.Max);
        int oldestAge = Math.Min(longestDelay, Step + 1);
        boards = [.. Enumerable.Range(0, oldestAge + 1).Select(StampedBoard)];
    }

    private int Step => (int)signals.Moment.Step;

    public BeginEpisode For(int resident, int episode, ImmutableArray<IActorRef> listeners) =>
        new(episode, Step, signals.Actions.Newest[resident], NeighborsOf(resident, age: 0), listeners)
        {
            Earlier = [.. Enumerable.Range(1, boards.Length - 1).Reverse().Select(age => SentTo(resident, age))],
            LastHeard = LastHeardBy(resident),
        };

    private Stamped[] StampedBoard(int age) =>
        Array.ConvertAll(signals.Actions.At(age), action => new Stamped(action, Math.Max(0, Step - age), now));

    private Inputs SentTo(int resident, int age)
    {
        var intervention = new Stamped(signals.Interventions.At(age)[resident], Step - age, now);
        return new(NeighborsOf(resident, age), intervention);
    }

    private ImmutableArray<Stamped> NeighborsOf(int resident, int age) =>
        [.. layout.LinkSources[node.LinksOf(resident)].Select(slot => boards[age][slot])];

    private ImmutableArray<Stamped>? LastHeardBy(int resident)
    {
        if (!signals.Moment.Timed || signals.LastHeard is [])
            return null;
        Range links = node.LinksOf(resident);
        return [.. signals.LastHeard[links].Zip(signals.HeardAt[links], (action, step) => new Stamped(action, step, now))];
    }
}
