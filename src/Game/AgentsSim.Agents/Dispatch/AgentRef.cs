using System.Runtime.CompilerServices;
using Akka.Actor.Internal;
using Akka.Dispatch;
using Akka.Dispatch.SysMsg;

namespace AgentsSim.Agents.Dispatch;

/// <summary>
/// Starts an <see cref="AgentActor"/>, and is its address. <c>Context.ActorOf</c> would read the configuration anew for each
/// agent, and keep a path and a place in a list for it: about twice the time, and half as much memory again.
/// </summary>
internal sealed class AgentRef : MinimalActorRef
{
    private static readonly Props Props = new(typeof(AgentActor));

    private readonly Cell cell;
    private readonly int id;

    public AgentRef(AgentParent parent, AgentSetup setup, RevisionRule revision, double action)
    {
        (id, cell) = (setup.Id, new(this, parent, () => new(setup, revision, action)));
        cell.Init(sendSupervise: false, parent.Mailbox);
        cell.Start();
    }

    public override ActorPath Path => cell.Parent.Path / $"agent-{id + 1}";

    public override IActorRefProvider Provider => cell.Parent.Provider;

    public override void Stop() => cell.Stop();

    public override void SendSystemMessage(ISystemMessage message) => cell.SendSystemMessage(message);

    /// <summary>
    /// A turn that finds the agent idle goes straight in, since queueing it would cost more than the response. Anything else
    /// takes the mailbox. Either way, one thread at a time is inside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void TellInternal(object message, IActorRef sender)
    {
        Mailbox mailbox = cell.Mailbox!;
        if (message is not Turn || mailbox.MessageQueue is not SmallMailbox.Messages queue || !queue.EnterIfIdle())
        {
            cell.SendMessage(sender, message);
            return;
        }
        cell.Invoke(new(message, sender));
        while (!queue.Leave())
            mailbox.Run();
    }

    private sealed class Cell(AgentRef self, AgentParent parent, Func<AgentActor> create)
        : ActorCell((ActorSystemImpl)parent.System, self, AgentRef.Props, parent.Dispatcher, parent)
    {
        private Func<AgentActor>? create = create;
        private AgentActor actor = null!;

        // An agent is never restarted, and never changes its behavior: its setup and Akka's delegate can go.
        protected override ActorBase CreateNewActorInstance()
        {
            (actor, create) = (create!(), null);
            PrepareForNewActor();
            return actor;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void ReceiveMessage(object message) => actor.Take((Turn)message);
    }
}
