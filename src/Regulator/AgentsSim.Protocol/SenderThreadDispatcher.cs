using Akka.Configuration;
using Akka.Dispatch;

namespace AgentsSim.Protocol;

/// <summary>
/// Runs a mailbox on whichever thread scheduled it, for work that takes less time than a trip through the thread pool. Akka
/// still lets only one thread into an actor at a time.
/// </summary>
public class SenderThreadDispatcher : MessageDispatcher
{
    public const string Name = "agentssim.sender-thread-dispatcher";

    // A mailbox that gave way after some messages would go on one frame deeper in the same stack.
    public SenderThreadDispatcher(MessageDispatcherConfigurator setup) : base(setup) =>
        (Id, ShutdownTimeout, Throughput) = (setup.Config.GetString("id"), TimeSpan.FromSeconds(1), int.MaxValue);

    public static string SettingFor<T>(string name) where T : SenderThreadDispatcher =>
        $"{name}.type = \"{typeof(Setup<T>).AssemblyQualifiedName}\"";

    protected override void ExecuteTask(IRunnable run) => run.Run();

    protected override void Shutdown()
    {
        // It owns no threads.
    }

    internal sealed class Setup<T> : MessageDispatcherConfigurator where T : SenderThreadDispatcher
    {
        private readonly T dispatcher;

        public Setup(Config config, IDispatcherPrerequisites prerequisites) : base(config, prerequisites) =>
            dispatcher = (T)Activator.CreateInstance(typeof(T), this)!;

        public override MessageDispatcher Dispatcher() => dispatcher;
    }
}
