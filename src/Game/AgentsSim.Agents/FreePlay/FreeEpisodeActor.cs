using AgentsSim.Agents.Dispatch;

namespace AgentsSim.Agents.FreePlay;

/// <summary>
/// The parent of a node's agents for one episode without a barrier. They talk to each other directly; it carries only what
/// crosses to or from another process, in batches.
/// </summary>
internal sealed class FreeEpisodeActor : ReceiveActor
{
    private readonly NodeSetup node;
    private readonly BoardLayout layout;
    private readonly NodeOutbox outbox;
    private readonly long episode;
    private readonly IActorRef[] agents;
    private readonly ILookup<int, IActorRef> listenersOf;
    private readonly int[] informedAsOf;
    private readonly StalenessMeter neighborAges = new(), interventionAges = new();

    // What arrives while these wait to be passed on replaces them, so a slow node skips values and does not fall behind.
    private readonly Dictionary<int, Stamped> revisions = [], interventions = [], imports = [];
    private int steerRound = Steering.NotYet;

    public FreeEpisodeActor(
        NodeSetup node, BoardLayout layout, RevisionRule revision, NodeOutbox outbox, long episode, double[] start)
    {
        (this.node, this.layout, this.outbox, this.episode) = (node, layout, outbox, episode);
        informedAsOf = Array.ConvertAll(layout.Residents, _ => Signals.Never);
        var timing = new LinkTiming(node.Timing, node.TimingKey);
        agents = Array.ConvertAll(layout.Residents, resident => Context.ActorOf(AgentProps(resident, revision, timing, start)));
        listenersOf = layout.Residents
            .SelectMany(resident => node.Links.Sources[node.LinksOf(resident)], (resident, source) => (resident, source))
            .ToLookup(link => link.source, link => agents[link.resident]);
        foreach (int resident in layout.Residents)
            agents[resident].Tell(new Begin([.. listenersOf[node.Agents.Ids[resident]]]));

        Receive<TurnTaken>(Note);
        Receive<InterventionBatch>(Intervene);
        Receive<NeighborUpdates>(updates => updates.Episode == episode, Import);
        Receive<PassOn>(_ => PassAllOn());
        Receive<StopFreePlay>(_ => Stop());
    }

    protected override SupervisorStrategy SupervisorStrategy() => FailFast.Escalate;

    private Props AgentProps(int resident, RevisionRule revision, LinkTiming timing, double[] start)
    {
        (AgentSetup setup, Range links) = (node.SetupOf(resident), node.LinksOf(resident));
        double[] neighbors = Array.ConvertAll(layout.LinkSources[links], slot => start[slot]);
        var inbox = new AgentInbox(setup.Id, node.Links.Sources[links], neighbors, timing, StalenessMeter.Now);
        var clock = new AgentClock(
            TimeSpan.FromSeconds(node.Timing.Clocks.AgentPeriod[setup.Id]), node.TimingKey.Derive("phase").Unit(setup.Id),
            episode << 24);
        return Props.Create<ClockedAgentActor>(setup, revision, inbox, clock).WithDispatcher(AgentDispatch.FreeDispatcher);
    }

    private void Note(TurnTaken turn)
    {
        Hold(revisions, turn.Resident, turn.Action);
        informedAsOf[turn.Resident] = turn.InformedAsOf;
        neighborAges.Merge(turn.Neighbors.Count, turn.Neighbors.Mean, turn.Neighbors.Max);
        interventionAges.Add(turn.InterventionAt, turn.Action.At);
        Sender.Tell(new Noted());
    }

    private void Intervene(InterventionBatch batch)
    {
        (long now, steerRound) = (StalenessMeter.Now, batch.SteerRound);
        for (int i = 0; i < batch.Interventions.Length; i++)
            Hold(interventions, batch.Offset + i, new(batch.Interventions[i], now, (int)(batch.Round - episode)));
    }

    private void Import(NeighborUpdates updates)
    {
        int[] senders = node.Peers.First(peer => peer.Node == updates.Node).Imports;
        for (int i = 0; i < updates.Positions.Length; i++)
            Hold(imports, senders[updates.Positions[i]], new(updates.Actions[i], updates.RevisedAt[i], updates.Steps[i]));
    }

    private void Hold(Dictionary<int, Stamped> waiting, int key, Stamped value)
    {
        if (revisions.Count + interventions.Count + imports.Count == 0)
            Self.Tell(new PassOn());
        waiting[key] = value;
    }

    private void PassAllOn()
    {
        foreach ((int resident, Stamped intervention) in interventions)
            agents[resident].Tell(new Intervened(intervention, steerRound));
        foreach ((int sender, Stamped action) in imports)
        {
            foreach (IActorRef listener in listenersOf[sender])
                listener.Tell(new NeighborActed(sender, action));
        }
        foreach ((int peer, int[] slots) in layout.Exports)
        {
            foreach (NeighborUpdates updates in RevisionsAmong(slots))
                outbox.Send(peer, updates);
        }
        (int lastEvent, bool eventsAhead) = node.Events.MarksAfter(steerRound);
        foreach (NeighborUpdates all in RevisionsAmong(layout.Residents))
        {
            outbox.Send(new ActionUpdates(
                all.Attempt, all.Node, episode, all.Positions, all.Actions, all.RevisedAt,
                informedAsOf.Min(), lastEvent, eventsAhead));
        }
        revisions.Clear();
        interventions.Clear();
        imports.Clear();
    }

    private IEnumerable<NeighborUpdates> RevisionsAmong(int[] slots)
    {
        IEnumerable<int> revised = revisions.Keys.Select(slot => Array.BinarySearch(slots, slot))
            .Where(position => position >= 0);
        foreach (int[] positions in revised.Chunk(Batches.MostUpdates))
        {
            T[] Column<T>(Func<Stamped, T> field) => Array.ConvertAll(positions, position => field(revisions[slots[position]]));
            yield return new(
                outbox.Attempt, node.Node, episode, positions, Column(each => each.Value), Column(each => each.At),
                Column(each => each.Step));
        }
    }

    private void Stop()
    {
        outbox.Send(new FreePlayStopped(
            outbox.Attempt, node.Node, interventionAges.Count, neighborAges.Mean, neighborAges.Max, interventionAges.Mean,
            interventionAges.Max));
        Context.Stop(Self);
    }

    private sealed record PassOn;
}
