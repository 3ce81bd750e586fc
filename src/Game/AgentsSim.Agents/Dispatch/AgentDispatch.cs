using AgentsSim.Games;
using Akka.Configuration;

namespace AgentsSim.Agents.Dispatch;

/// <summary>The threads that agents run on.</summary>
public static class AgentDispatch
{
    /// <summary>A large node's agents have a dispatcher of their own, which a cluster member moves off the thread pool.</summary>
    public const string BlockDispatcher = "agentssim.block-dispatcher";

    /// <summary>
    /// In free mode an actor empties its mailbox in one go, or a hub would fall ever further behind its neighbors.
    /// </summary>
    internal const string FreeDispatcher = "agentssim.free-dispatcher";

    // Up to this many agents and links, a round takes about as long as handing it to another core.
    private const int MostForOneThread = 12_000;

    // The same for blocks that need no decision for each link or agent.
    private const int MostPlainForOneThread = 100_000;

    /// <summary>An actor system that hosts agents needs this in its configuration.</summary>
    public static Config Config { get; } = ConfigurationFactory.ParseString($$"""
        agentssim {
          block-dispatcher.type = Dispatcher
          free-dispatcher { type = Dispatcher, throughput = 1000000 }
        }
        {{SenderThreadDispatcher.Setting}}
        """);

    /// <summary>Whether the node's rounds are played on one thread.</summary>
    public static bool IsSmall(NodeSetup node)
    {
        bool isPlain = node.Hosting == HostingKind.Packed && node.Timing.IsLockStep && node.Response == Responses.Best;
        long work = (long)node.Count + node.Links.Sources.Length;
        return node.Timing.Mode == TimingMode.Rounds && work <= (isPlain ? MostPlainForOneThread : MostForOneThread);
    }

    /// <summary>The dispatcher of the node's agents, where each is an actor.</summary>
    internal static string ForActorsOf(NodeSetup node)
    {
        if (node.Timing.Mode == TimingMode.Free)
            return FreeDispatcher;
        return IsSmall(node) ? SenderThreadDispatcher.Name : BlockDispatcher;
    }
}
