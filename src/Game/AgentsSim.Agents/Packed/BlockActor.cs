using AgentsSim.Agents.Dispatch;

namespace AgentsSim.Agents.Packed;

/// <summary>The actor of one <see cref="Block"/>. It reports to its parent, the node.</summary>
internal sealed class BlockActor : ReceiveActor
{
    private const int BlocksPerCore = 4;
    private const int FewestAgents = 128;

    public BlockActor(NodeSetup node, BoardLayout layout, int first, int count)
    {
        var block = new Block(node, layout, first, count);
        Receive<PlayRound>(play => Context.Parent.Tell(new AgentsDone(block.Play(play.Signals, play.NextBoard))));
    }

    /// <summary>The blocks that together hold all of a node's agents.</summary>
    public static IEnumerable<Props> PropsOfAll(NodeSetup node, BoardLayout layout)
    {
        bool isSmall = AgentDispatch.IsSmall(node);
        string dispatcher = isSmall ? SenderThreadDispatcher.Name : AgentDispatch.BlockDispatcher;
        int size = isSmall ? node.Count : Math.Max(FewestAgents, 1 + (node.Count / (BlocksPerCore * Environment.ProcessorCount)));
        for (int first = 0; first < node.Count; first += size)
            yield return Props.Create<BlockActor>(node, layout, first, Math.Min(size, node.Count - first)).WithDispatcher(dispatcher);
    }

    protected override void PreStart() => Context.Parent.Tell(new AgentsDone(Signals.Never));
}
