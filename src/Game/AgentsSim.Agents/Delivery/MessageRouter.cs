using AgentsSim.Protocol.Settings;
using Akka.Actor;

namespace AgentsSim.Agents.Delivery;

/// <summary>Puts together each agent's one message of a round. Safe to call for different agents at once.</summary>
internal sealed class MessageRouter(NodeSetup node, BoardLayout layout)
{
    private readonly LinkTiming timing = new(node);

    /// <summary>Fills in the neighbors' actions that reach some consecutive agents, one for each of their links.</summary>
    public void Gather(int first, int count, Signals signals, Span<double> neighbors)
    {
        int[] rows = node.Links.RowStarts;
        if (!signals.Moment.Timed || timing.IsUniform)
        {
            Copy(signals.Actions.At(signals.Moment.Timed ? node.Timing.NeighborDelay.Min : 0), rows[first], neighbors);
            return;
        }
        for (int resident = first; resident < first + count; resident++)
            Receive(
                resident, signals, rows[resident], neighbors[(rows[resident] - rows[first])..(rows[resident + 1] - rows[first])]);
    }

    public Turn TurnOf(int resident, Signals signals, ReadOnlyMemory<double> neighbors, ICanTell replyTo)
    {
        int age = signals.Moment.Timed ? timing.InterventionAge(signals.Moment.Round, resident) : 0;
        return new(signals.Moment, neighbors, signals.Interventions.At(age)[resident], signals.Actions.Newest[resident], replyTo);
    }

    // One tight loop for many agents lets the processor overlap its cache misses.
    private void Copy(double[] board, int firstLink, Span<double> neighbors)
    {
        ReadOnlySpan<int> slots = layout.LinkSources.AsSpan(firstLink, neighbors.Length);
        for (int i = 0; i < slots.Length; i++)
            neighbors[i] = board[slots[i]];
    }

    private void Receive(int resident, Signals signals, int firstLink, Span<double> neighbors)
    {
        for (int i = 0, link = firstLink; i < neighbors.Length; i++, link++)
        {
            int age = timing.NeighborAge(signals.Moment.Round, resident, link);
            neighbors[i] =
                age == DelayLine.NothingNew ? signals.LastHeard[link] : signals.Actions.At(age)[layout.LinkSources[link]];
        }
        if (signals.LastHeard.Length > 0)
            neighbors.CopyTo(signals.LastHeard.AsSpan(firstLink));
    }
}
