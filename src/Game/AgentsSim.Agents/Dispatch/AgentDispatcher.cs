using System.Runtime.CompilerServices;
using Akka.Dispatch;

namespace AgentsSim.Agents.Dispatch;

/// <summary>
/// Lets a turn that finds its agent idle go straight in, since queueing it would cost more than the response. Anything else,
/// and a turn that must wait, takes the mailbox. Either way, one thread at a time is inside an agent.
/// </summary>
internal sealed class AgentDispatcher(MessageDispatcherConfigurator setup) : SenderThreadDispatcher(setup)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Dispatch(ActorCell cell, Envelope envelope)
    {
        Mailbox mailbox = cell.Mailbox!;
        if (envelope.Message is not Turn || mailbox.MessageQueue is not SmallMailbox.Messages queue || !queue.EnterIfIdle())
        {
            base.Dispatch(cell, envelope);
            return;
        }
        cell.Invoke(envelope);
        while (!queue.Leave())
            mailbox.Run();
    }

    protected override void ExecuteTask(IRunnable run)
    {
        if (run is not Mailbox { MessageQueue: SmallMailbox.Messages queue })
        {
            run.Run();
            return;
        }
        for (bool inside = queue.EnterOrDefer(); inside; inside = !queue.Leave())
            run.Run();
    }
}
