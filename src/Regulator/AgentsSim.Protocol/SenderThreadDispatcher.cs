using Akka.Configuration;
using Akka.Dispatch;

namespace AgentsSim.Protocol;

/// <summary>
/// Runs a mailbox on whichever thread scheduled it, for work that takes less time than a trip through the thread pool. Akka
/// still lets only one thread into an actor at a time.
/// </summary>
public sealed class SenderThreadDispatcher : MessageDispatcher
{
    public const string Name = "agentssim.sender-thread-dispatcher";

    private SenderThreadDispatcher(MessageDispatcherConfigurator setup) : base(setup)
    {
        Id = Name;
        ShutdownTimeout = TimeSpan.FromSeconds(1);

        // A mailbox that gave way after some messages would go on one frame deeper in the same stack.
        Throughput = int.MaxValue;
    }

    /// <summary>The line of Akka's configuration that declares this dispatcher.</summary>
    public static string Setting => $"{Name}.type = \"{typeof(Setup).AssemblyQualifiedName}\"";

    protected override void ExecuteTask(IRunnable run) => run.Run();

    protected override void Shutdown()
    {
        // It owns no threads.
    }

    internal sealed class Setup : MessageDispatcherConfigurator
    {
        private readonly SenderThreadDispatcher dispatcher;

        public Setup(Config config, IDispatcherPrerequisites prerequisites) : base(config, prerequisites) =>
            dispatcher = new(this);

        public override MessageDispatcher Dispatcher() => dispatcher;
    }
}
