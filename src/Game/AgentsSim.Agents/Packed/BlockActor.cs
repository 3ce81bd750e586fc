using AgentsSim.Agents.Dispatch;

namespace AgentsSim.Agents.Packed;

/// <summary>The actor of one <see cref="Block"/>. It reports to its parent, the node.</summary>
internal sealed class BlockActor(NodeSetup node, BoardLayout layout, int first, int count) : UntypedActor
{
    // More blocks than cores let a core that is ahead take work from one that is held up.
    private const int BlocksPerCore = 4;
    private const int FewestAgents = 128;

    private readonly Block block = new(node, layout, first, count);

    /// <summary>The blocks that together hold all of a node's agents.</summary>
    public static IEnumerable<Props> PropsOfAll(NodeSetup node, BoardLayout layout)
    {
        bool isSmall = AgentDispatch.IsSmall(node);
        string dispatcher = isSmall ? SenderThreadDispatcher.Name : AgentDispatch.BlockDispatcher;
        int size = isSmall ? node.Count : Math.Max(FewestAgents, 1 + (node.Count / (BlocksPerCore * Environment.ProcessorCount)));
        for (int first = 0; first < node.Count; first += size)
        {
            int count = Math.Min(size, node.Count - first);
            yield return Props.Create<BlockActor>(node, layout, first, count).WithDispatcher(dispatcher);
        }
    }

    protected override void PreStart() => Context.Parent.Tell(new AgentsDone(Signals.Never));

    protected override void OnReceive(object message)
    {
        if (message is PlayRound play)
            Context.Parent.Tell(new AgentsDone(block.Play(play.Signals, play.NextBoard)));
        else
            Unhandled(message);
    }
}
