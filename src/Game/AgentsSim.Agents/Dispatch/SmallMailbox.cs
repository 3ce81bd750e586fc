using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace AgentsSim.Agents.Dispatch;

/// <summary>
/// An unbounded mailbox that is small while it holds at most one message, as an agent's does. The default one reserves
/// 32 slots, which is half of an actor's memory.
/// </summary>
internal sealed class SmallMailbox(Akka.Actor.Settings settings, Config config)
    : MailboxType(settings, config), IProducesMessageQueue<SmallMailbox.Messages>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new Messages();

    internal sealed class Messages : IMessageQueue, IUnboundedMessageQueueSemantics
    {
        private SpinLock gate = new(enableThreadOwnerTracking: false);
        private volatile int count;
        private Envelope first;
        private Queue<Envelope>? others;

        public bool HasMessages => count > 0;

        public int Count => count;

        public void Enqueue(IActorRef receiver, Envelope envelope)
        {
            Enter();
            if (count == 0)
                first = envelope;
            else
                (others ??= new()).Enqueue(envelope);
            count++;
            gate.Exit();
        }

        public bool TryDequeue(out Envelope envelope)
        {
            envelope = default;
            // Only the mailbox's own run takes messages out, so one that is here now stays until it is taken.
            if (count == 0)
                return false;
            Enter();
            envelope = first;
            first = --count == 0 ? default : others!.Dequeue();
            gate.Exit();
            return true;
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            while (TryDequeue(out Envelope envelope))
                deadletters.Enqueue(owner, envelope);
        }

        private void Enter()
        {
            bool taken = false;
            gate.Enter(ref taken);
        }
    }
}
