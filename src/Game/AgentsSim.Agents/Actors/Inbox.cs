namespace AgentsSim.Agents.Actors;

/// <summary>The newest messages to an agent in one episode: one on each link, and one from the regulator.</summary>
internal sealed class Inbox(int[] sources, BeginEpisode begin)
{
    private readonly Stamped[] neighbors = [.. begin.Neighbors];

    // A faster neighbor may have played this round already. Its action belongs to the next.
    private readonly List<NeighborActed> early = [];
    private int step = begin.Step;
    private int missing;

    public int Episode { get; } = begin.Episode;

    /// <summary>Until the regulator has spoken, an agent is offered nothing.</summary>
    public Intervened Offer { get; set; } = NoOffer(StalenessMeter.Now);

    /// <summary>In rounds: the intervention and every neighbor's action for this round are in.</summary>
    public bool HasWholeRound => missing == 0 && Offer.Intervention.Step == step;

    public Inputs Newest => new([.. neighbors], Offer.Intervention);

    /// <summary>In free mode, where a newer action takes the place of the last.</summary>
    public void Replace(NeighborActed neighbor)
    {
        if (neighbor.Episode == Episode)
            neighbors[Array.BinarySearch(sources, neighbor.Agent)] = neighbor.Action;
    }

    /// <summary>In rounds, where each action counts for its own round.</summary>
    public void AddToItsRound(NeighborActed neighbor)
    {
        if (neighbor.Episode != Episode)
            return;
        if (neighbor.Action.Step > step)
        {
            early.Add(neighbor);
            return;
        }
        Replace(neighbor);
        missing--;
    }

    public void OpenNextRound()
    {
        step++;
        missing = sources.Length - early.Count;
        foreach (NeighborActed neighbor in early)
            Replace(neighbor);
        early.Clear();
    }

    private static Intervened NoOffer(long now) => new(new(Value: 0, Signals.Never, now), new(Round: 0, Step: 0, Timed: false));
}
