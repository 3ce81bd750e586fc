using AgentsSim.Agents.Delivery;
using AgentsSim.Protocol;
using Akka.Actor;

namespace AgentsSim.Agents.FreePlay;

/// <summary>One episode without a barrier: it answers each agent's clock, and passes revisions on as soon as it can.</summary>
internal sealed class FreeEpisodeActor : ReceiveActor
{
    private readonly int node;
    private readonly BoardLayout layout;
    private readonly NodeOutbox outbox;
    private readonly long episode;
    private readonly FreeBoard board;
    private readonly HashSet<int> revised = [];

    public FreeEpisodeActor(
        NodeSetup setup, BoardLayout layout, RevisionRule revision, NodeOutbox outbox, long episode, double[] start)
    {
        (node, this.layout, this.outbox, this.episode) = (setup.Node, layout, outbox, episode);
        board = new(setup, layout, episode, start, StalenessMeter.Now);
        foreach (int resident in layout.Residents)
            Context.ActorOf(Props.Create<ClockedAgentActor>(setup, resident, revision));

        Receive<TurnWanted>(wanted => Sender.Tell(board.TurnOf(wanted.Resident, StalenessMeter.Now, Self)));
        Receive<Acted>(Note);
        Receive<PassOn>(_ => SendRevisions());
        Receive<InterventionBatch>(batch => board.Intervene(batch, StalenessMeter.Now));
        Receive<NeighborUpdates>(updates => updates.Episode == episode, Import);
        Receive<StopFreePlay>(_ => Stop());
    }

    protected override SupervisorStrategy SupervisorStrategy() => FailFast.Escalate;

    private void Note(Acted acted)
    {
        board[acted.Resident] = new(acted.Action, StalenessMeter.Now);
        // Revisions that are already in the mailbox travel in the same batch.
        if (revised.Count == 0)
            Self.Tell(new PassOn());
        revised.Add(acted.Resident);
    }

    private void Import(NeighborUpdates updates)
    {
        int first = layout.FirstImportFrom(updates.Node);
        for (int i = 0; i < updates.Positions.Length; i++)
            board[first + updates.Positions[i]] = new(updates.Actions[i], updates.RevisedAt[i]);
    }

    private void SendRevisions()
    {
        foreach ((int peer, int[] slots) in layout.Exports)
        {
            foreach ((int[] positions, double[] actions, long[] times) in RevisionsAmong(slots))
                outbox.Send(peer, new NeighborUpdates(outbox.Attempt, node, episode, positions, actions, times));
        }
        foreach ((int[] positions, double[] actions, long[] times) in RevisionsAmong(layout.Residents))
            outbox.Send(new ActionUpdates(outbox.Attempt, node, episode, positions, actions, times));
        revised.Clear();
    }

    private IEnumerable<(int[] Positions, double[] Actions, long[] Times)> RevisionsAmong(int[] slots) =>
        revised.Select(slot => Array.BinarySearch(slots, slot)).Where(position => position >= 0).Chunk(Batches.MostUpdates)
            .Select(part => (part, Array.ConvertAll(part, at => board[slots[at]].Value),
                Array.ConvertAll(part, at => board[slots[at]].At)));

    private void Stop()
    {
        (StalenessMeter neighbor, StalenessMeter intervention) = (board.NeighborStaleness, board.InterventionStaleness);
        outbox.Send(new FreePlayStopped(
            outbox.Attempt, node, intervention.Count, neighbor.Mean, neighbor.Max, intervention.Mean, intervention.Max));
        Context.Stop(Self);
    }

    private sealed record PassOn;
}
