using System.Globalization;
using AgentsSim.Agents.Dispatch;

namespace AgentsSim.Agents.Delivery;

/// <summary>Give every agent its turn, and write the answers into this courier's part of <paramref name="NextBoard"/>.</summary>
internal sealed record Deliver(Signals Signals, double[] NextBoard);

/// <summary>Every agent of a courier has been created, or has answered.</summary>
internal sealed record CourierDone;

/// <summary>The parent of a few hundred agents. It sends each one message a round, instead of one for every link.</summary>
internal sealed class CourierActor(
    NodeSetup node, int first, int count, MessageRouter router, RevisionRule revision, double[] lastActions) : UntypedActor
{
    private readonly IActorRef[] agents = new IActorRef[count];

    // Reused every round: the next delivery comes only after every agent has answered.
    private readonly double[] neighbors = new double[node.Links.RowStarts[first + count] - node.Links.RowStarts[first]];
    private readonly int[] oldest = new int[count];

    protected override void PreStart()
    {
        for (int i = 0; i < count; i++)
        {
            string name = node.Agents.Ids[first + i].ToString(CultureInfo.InvariantCulture);
            agents[i] = Context.ActorOf(AgentDispatch.PropsOf(node.SetupOf(first + i), revision, lastActions[first + i]), name);
        }
        Context.Parent.Tell(new CourierDone());
    }

    protected override void OnReceive(object message)
    {
        if (message is Deliver deliver)
            GiveTurns(deliver.Signals, new Answers(deliver, first, oldest, Context.Parent));
        else
            Unhandled(message);
    }

    protected override SupervisorStrategy SupervisorStrategy() => FailFast.Escalate;

    private void GiveTurns(Signals signals, Answers answers)
    {
        int[] rows = node.Links.RowStarts;
        IActorRef self = Self;
        router.Gather(first, signals, neighbors, oldest);
        for (int resident = first; resident < first + count; resident++)
        {
            Memory<double> heard = neighbors.AsMemory(rows[resident] - rows[first], rows[resident + 1] - rows[resident]);
            agents[resident - first].Tell(router.TurnOf(resident, signals, heard, answers, ref oldest[resident - first]), self);
        }
    }

    // One round's return address. Like that of an Ask it has no mailbox, which would cost as much again as the turn.
    private sealed class Answers(Deliver round, int first, int[] oldest, IActorRef node) : ICanTell
    {
        private int awaited = oldest.Length;

        public void Tell(object message, IActorRef sender)
        {
            var acted = (Acted)message;
            round.NextBoard[acted.Resident] = acted.Action;
            if (acted.Revised)
                round.Signals.InformedAsOf[acted.Resident] = oldest[acted.Resident - first];
            if (Interlocked.Decrement(ref awaited) == 0)
                node.Tell(new CourierDone(), ActorRefs.NoSender);
        }
    }
}
