using Akka.Configuration;

namespace AgentsSim.Agents.Dispatch;

/// <summary>
/// How agents are scheduled in round-based play. A best response takes nanoseconds, far less than a trip through the
/// thread pool, so an agent's mailbox runs on the thread of the courier that filled it.
/// </summary>
public static class AgentDispatch
{
    /// <summary>Couriers have a dispatcher of their own, which a cluster member moves off the thread pool.</summary>
    public const string CourierDispatcher = "agentssim.courier-dispatcher";

    /// <summary>
    /// In free mode an actor empties its mailbox in one go, or a hub would fall ever further behind its neighbors.
    /// </summary>
    internal const string FreeDispatcher = "agentssim.free-dispatcher";

    private static readonly Deploy Inline =
        Deploy.Local.WithDispatcher("agentssim.agent-dispatcher").WithMailbox("agentssim.agent-mailbox");

    /// <summary>An actor system that hosts agents needs this in its configuration.</summary>
    public static Config Config { get; } = ConfigurationFactory.ParseString($$"""
        agentssim {
          courier-dispatcher.type = Dispatcher
          free-dispatcher { type = Dispatcher, throughput = 1000000 }
          agent-dispatcher { type = Dispatcher, executor = "{{typeof(SenderThreadExecutor).AssemblyQualifiedName}}" }
          agent-mailbox.mailbox-type = "{{typeof(SmallMailbox).AssemblyQualifiedName}}"
        }
        """);

    internal static Props PropsOf(AgentSetup setup, RevisionRule revision, double action) =>
        new(Inline, typeof(AgentActor), setup, revision, action);
}
