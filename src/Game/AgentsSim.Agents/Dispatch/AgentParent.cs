using Akka.Dispatch;
using Akka.Dispatch.SysMsg;

namespace AgentsSim.Agents.Dispatch;

/// <summary>An agent has thrown.</summary>
internal sealed record AgentFailed(Exception Cause);

/// <summary>
/// Stands for a courier as the parent of its agents, and tells it of their failures. It keeps no list of them, so the courier
/// stops them itself.
/// </summary>
internal sealed class AgentParent(ActorSystem system, IActorRef courier) : MinimalActorRef
{
    public ActorSystem System => system;

    public MessageDispatcher Dispatcher { get; } = system.Dispatchers.Lookup(AgentDispatch.AgentsDispatcher);

    public MailboxType Mailbox { get; } = new SmallMailbox(system.Settings, AgentDispatch.Config);

    public override ActorPath Path => courier.Path;

    public override IActorRefProvider Provider => ((IInternalActorRef)courier).Provider;

    public override void SendSystemMessage(ISystemMessage message)
    {
        if (message is Failed failed)
            courier.Tell(new AgentFailed(failed.Cause), failed.Child);
    }
}
