namespace AgentsSim.Agents.Actors;

/// <summary>
/// What crosses between a node's agents and other processes in one episode of free mode. It is passed on in batches. A value
/// that is still waiting is replaced by a newer one, so a slow node skips values and does not fall behind.
/// </summary>
internal sealed class FreeRelay(NodeSetup node, BoardLayout layout, AddressBook book, int episode, StartFreePlay start)
{
    private readonly NodeOutbox outbox = start.Outbox;

    // Other processes know an episode by the round that started it.
    private readonly long firstRound = start.Signals.Moment.Round;
    private readonly int[] informedAsOf = [.. Enumerable.Repeat(Signals.Never, node.Count)];
    private readonly StalenessMeter neighborAges = new();
    private readonly StalenessMeter interventionAges = new();

    // Each by its agent's slot on a board.
    private readonly Dictionary<int, Stamped> revisions = [];
    private readonly Dictionary<int, Stamped> imports = [];
    private readonly Dictionary<int, Intervened> interventions = [];
    private int steerRound = Steering.NotYet;

    public bool IsEmpty => revisions.Count + imports.Count + interventions.Count == 0;

    public void Hold(TurnTaken turn)
    {
        revisions[turn.Resident] = turn.Action;
        if (turn.InformedAsOf is { } step)
            informedAsOf[turn.Resident] = step;
        foreach (Stamped neighbor in turn.Heard.Neighbors)
            neighborAges.Add(neighbor.At, turn.Action.At);
        interventionAges.Add(turn.Heard.Intervention.At, turn.Action.At);
    }

    public void Hold(InterventionBatch batch)
    {
        steerRound = batch.SteerRound;
        int step = (int)(batch.Round - firstRound);
        var moment = new Moment(batch.Round, step, Timed: true) { SteerRound = steerRound };
        long now = StalenessMeter.Now;
        for (int i = 0; i < batch.Interventions.Length; i++)
            interventions[batch.Offset + i] = new(new(batch.Interventions[i], step, now), moment);
    }

    public void Hold(NeighborUpdates updates)
    {
        if (updates.Episode != firstRound)
            return;
        int firstSlot = layout.FirstImportFrom(updates.Node);
        for (int i = 0; i < updates.Positions.Length; i++)
            imports[firstSlot + updates.Positions[i]] = new(updates.Actions[i], updates.Steps[i], updates.RevisedAt[i]);
    }

    public void PassAllOn()
    {
        foreach ((int resident, Intervened intervention) in interventions)
            book.Agents[resident].Tell(intervention);
        foreach ((int slot, Stamped action) in imports)
            book.TellListeners(slot, episode, action);
        foreach ((int peer, int[] slots) in layout.Exports)
        {
            foreach (NeighborUpdates updates in RevisionsAmong(slots))
                outbox.Send(peer, updates);
        }
        (int lastEvent, bool eventsAhead) = node.MarksAfter(steerRound);
        foreach (NeighborUpdates all in RevisionsAmong(layout.Residents))
        {
            outbox.Send(new ActionUpdates(
                all.Attempt, all.Node, firstRound, all.Positions, all.Actions, all.RevisedAt,
                informedAsOf.Min(), lastEvent, eventsAhead));
        }
        revisions.Clear();
        imports.Clear();
        interventions.Clear();
    }

    /// <summary>Tells the regulator how old the values were that the agents acted on.</summary>
    public void ReportStaleness() => outbox.Send(new FreePlayStopped(
        outbox.Attempt, node.Node, interventionAges.Count, neighborAges.Mean, neighborAges.Max, interventionAges.Mean,
        interventionAges.Max));

    private IEnumerable<NeighborUpdates> RevisionsAmong(int[] slots)
    {
        IEnumerable<int> revised = revisions.Keys
            .Select(slot => Array.BinarySearch(slots, slot))
            .Where(position => position >= 0);
        foreach (int[] positions in revised.Chunk(Batches.MostUpdates))
        {
            Stamped[] actions = Array.ConvertAll(positions, position => revisions[slots[position]]);
            yield return new(
                outbox.Attempt, node.Node, firstRound, positions,
                Actions: Array.ConvertAll(actions, action => action.Value),
                RevisedAt: Array.ConvertAll(actions, action => action.At),
                Steps: Array.ConvertAll(actions, action => action.Step));
        }
    }
}
