using AgentsSim.Agents.Dispatch;

namespace AgentsSim.Agents.Packed;

/// <summary>Play one round, and write the actions into the block's own part of <paramref name="NextBoard"/>.</summary>
internal sealed record PlayBlock(Signals Signals, double[] NextBoard);

/// <summary>
/// A block has been created, or has played its round. <paramref name="InformedAsOf"/> is the least of its agents'
/// <see cref="Signals.InformedAsOf"/>.
/// </summary>
internal sealed record BlockDone(int InformedAsOf);

/// <summary>The actor of one <see cref="Block"/>. It reports to its parent, the node.</summary>
internal sealed class BlockActor : ReceiveActor
{
    private const int BlocksPerCore = 4;
    private const int FewestAgents = 128;

    public BlockActor(NodeSetup node, BoardLayout layout, int first, int count)
    {
        var block = new Block(node, layout, first, count);
        Receive<PlayBlock>(play => Context.Parent.Tell(new BlockDone(block.Play(play.Signals, play.NextBoard))));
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

    protected override void PreStart() => Context.Parent.Tell(new BlockDone(Signals.Never));
}
