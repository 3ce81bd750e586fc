using Akka.Configuration;
using Akka.Dispatch;

namespace AgentsSim.Agents.Dispatch;

/// <summary>Runs a mailbox on whichever thread scheduled it. Akka still lets only one thread into an actor at a time.</summary>
internal sealed class SenderThreadExecutor(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public override ExecutorService Produce(string id) => new Service(id);

    private sealed class Service(string id) : ExecutorService(id)
    {
        public override void Execute(IRunnable run) => run.Run();

        public override void Shutdown()
        {
            // It owns no threads.
        }
    }
}
