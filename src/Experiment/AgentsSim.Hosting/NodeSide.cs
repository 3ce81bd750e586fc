using AgentsSim.Agents.Dispatch;
using AgentsSim.Agents.Meters;
using Akka.Actor;

namespace AgentsSim.Hosting;

/// <summary>Starts one node's agents for an attempt, in two steps, since nodes need each other's addresses.</summary>
internal static class NodeSide
{
    /// <summary>
    /// A small node plays on the thread that orders it, where that thread <paramref name="canWait"/>. A node that holds its own
    /// meters needs a <paramref name="recorder"/>.
    /// </summary>
    public static Task<IActorRef> SpawnAsync(
        AttemptScope scope, NodeSetup setup, string? checkpointFolder, INodeRecorder? recorder = null, bool canWait = false)
    {
        bool inline = canWait && AgentDispatch.IsSmall(setup);
        Props node = setup.Metering is null
            ? NodeActor.PropsOf(setup, checkpointFolder)
            : MeterActor.PropsOf(setup, checkpointFolder, recorder!, inline);
        return scope.SpawnAsync(inline ? node.WithDispatcher(SenderThreadDispatcher.Name) : node, $"node-{setup.Node + 1}");
    }

    /// <summary>
    /// Returns when the node's agents exist and it takes orders; throws what went wrong, such as a damaged checkpoint.
    /// </summary>
    public static async Task JoinAsync(AttemptScope scope, IActorRef node, NodeOutbox outbox, long? resumeFrom)
    {
        Task ready = node.Ask<NodeReady>(new JoinAttempt(outbox, resumeFrom), scope.Failed);
        await ready.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (scope.Failure.IsCompleted)
            throw await scope.Failure;
        await ready;
    }
}
