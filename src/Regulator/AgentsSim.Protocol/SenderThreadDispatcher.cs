using Akka.Configuration;
using Akka.Dispatch;

namespace AgentsSim.Protocol;

/// <summary>
/// Configures a dispatcher that runs a mailbox on the thread that sent the message, for work that takes less time than a trip
/// through the thread pool. Akka still lets only one thread into an actor at a time.
/// </summary>
/// <remarks>
/// It is Akka's ordinary dispatcher with the <c>current-context-executor</c>, which hands its work to the synchronization
/// context that was current when it was first used. Here that is a context which does the work at once.
/// </remarks>
public sealed class SenderThreadDispatcher : MessageDispatcherConfigurator
{
    public const string Name = "agentssim.sender-thread-dispatcher";

    private readonly MessageDispatcher dispatcher;

    public SenderThreadDispatcher(Config config, IDispatcherPrerequisites prerequisites) : base(config, prerequisites)
    {
        dispatcher = new DispatcherConfigurator(config, prerequisites).Dispatcher();
        SynchronizationContext? callersContext = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(new ImmediateContext());
        try
        {
            dispatcher.Schedule(() => { });
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(callersContext);
        }
    }

    /// <summary>An actor system that uses the dispatcher needs this in its configuration.</summary>
    public static string Setting { get; } = $$"""
        {{Name}} {
          type = "{{typeof(SenderThreadDispatcher).AssemblyQualifiedName}}"
          executor = current-context-executor
          # A mailbox that gave way after some messages would go on one frame deeper in the same stack.
          throughput = {{int.MaxValue}}
          # An idle dispatcher would drop its executor, and with it the context. It owns no threads, so keeping it is free.
          shutdown-timeout = 3650d
        }
        """;

    public override MessageDispatcher Dispatcher() => dispatcher;

    private sealed class ImmediateContext : SynchronizationContext
    {
        public override void Post(SendOrPostCallback work, object? state) => work(state);
    }
}
