using System.Collections.Immutable;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace AgentsSim.Agents.Dispatch;

/// <summary>
/// An unbounded mailbox that takes no room while it is empty, as an agent's nearly always is. The default one reserves
/// 32 slots, which is half of an actor's memory. It also holds the door that lets one thread in at a time.
/// </summary>
internal sealed class SmallMailbox(Akka.Actor.Settings settings, Config config) : MailboxType(settings, config)
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new Messages();

    internal sealed class Messages : IMessageQueue
    {
        private ImmutableQueue<Envelope> waiting = [];

        // The thread that is inside the actor, and the runs of the mailbox that others have left to it.
        private int visits;

        public bool HasMessages => !Volatile.Read(ref waiting).IsEmpty;

        public int Count => Volatile.Read(ref waiting).Count();

        public bool EnterIfIdle() => !HasMessages && Interlocked.CompareExchange(ref visits, 1, 0) == 0;

        /// <summary>False if a thread is inside, which then runs the mailbox before it leaves.</summary>
        public bool EnterOrDefer() => Interlocked.Increment(ref visits) == 1;

        /// <summary>False if this thread is still inside, and must first run the mailbox.</summary>
        public bool Leave() => Interlocked.Decrement(ref visits) == 0;

        public void Enqueue(IActorRef receiver, Envelope envelope) => ImmutableInterlocked.Enqueue(ref waiting, envelope);

        public bool TryDequeue(out Envelope envelope) => ImmutableInterlocked.TryDequeue(ref waiting, out envelope);

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            while (TryDequeue(out Envelope envelope))
                deadletters.Enqueue(owner, envelope);
        }
    }
}
