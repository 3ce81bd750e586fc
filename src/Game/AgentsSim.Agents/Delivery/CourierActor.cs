using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using AgentsSim.Agents.Dispatch;

namespace AgentsSim.Agents.Delivery;

/// <summary>Give every agent its turn, and write the answers into this courier's part of <paramref name="NextBoard"/>.</summary>
internal sealed record Deliver(Signals Signals, double[] NextBoard);

/// <summary>Every agent of a courier has been created, or has answered.</summary>
internal sealed record CourierDone;

/// <summary>Looks after a few hundred agents. It sends each one message a round, instead of one for every link.</summary>
internal sealed class CourierActor(
    NodeSetup node, int first, int count, MessageRouter router, RevisionRule revision, double[] lastActions) : UntypedActor
{
    // A turn mostly waits for memory, and this many turns take about as long as a fetch.
    private const int LookAhead = 4;

    private readonly AgentRef[] agents = new AgentRef[count];
    private Turn[] turns = [];
    private TurnBatch batch = null!;

    protected override void PreStart()
    {
        (IActorRef parent, var done) = (Context.Parent, new CourierDone());
        batch = new(node.Links.RowStarts, first, count, () => parent.Tell(done, ActorRefs.NoSender));
        turns = [.. Enumerable.Range(0, count).Select(place => new Turn(batch, place))];
        var asParent = new AgentParent(Context.System, Self);
        AgentSetup? setup = null;
        for (int place = 0; place < count; place++)
        {
            setup = node.SetupOf(first + place, sibling: setup);
            agents[place] = new(asParent, setup, revision, lastActions[first + place]);
        }
        parent.Tell(done);
    }

    protected override void OnReceive(object message)
    {
        if (message is Deliver deliver)
            GiveTurns(deliver);
        else if (message is AgentFailed failed)
            ExceptionDispatchInfo.Throw(failed.Cause);
        else
            Unhandled(message);
    }

    protected override void PostStop()
    {
        foreach (AgentRef? agent in agents)
            agent?.Stop();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GiveTurns(Deliver deliver)
    {
        IActorRef self = Self;
        batch.Open(deliver.Signals.Moment, deliver.NextBoard, deliver.Signals.InformedAsOf);
        router.Fill(batch, deliver.Signals);
        for (int place = 0; place < count; place++)
        {
            if (place + LookAhead < count)
                Prefetch.Actor(agents[place + LookAhead]);
            agents[place].Tell(turns[place], self);
        }
    }
}
