using Akka.Dispatch;

namespace AgentsSim.Agents.Dispatch;

/// <summary>Runs an agent's mailbox through the same door as the turns that <see cref="AgentRef"/> lets straight in.</summary>
internal sealed class AgentDispatcher(MessageDispatcherConfigurator setup) : SenderThreadDispatcher(setup)
{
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
