using AgentsSim.Settings;

namespace AgentsSim.Agents.Delivery;

/// <summary>Puts together each agent's one message of a round. Safe to call for different agents at once.</summary>
internal sealed class PostOffice(NodeSetup node, BoardLayout layout)
{
    private readonly LinkTiming timing = new(node);

    /// <summary>The turn of an agent. <paramref name="neighbors"/> has room for its links, and becomes part of the turn.</summary>
    public Turn TurnOf(int resident, Signals signals, Memory<double> neighbors)
    {
        Moment moment = signals.Moment;
        int firstLink = node.Links.RowStarts[resident];
        if (!moment.Timed || timing.IsUniform)
            Copy(signals.Actions.At(moment.Timed ? node.Timing.NeighborDelay.Min : 0), firstLink, neighbors.Span);
        else
            Receive(resident, signals, firstLink, neighbors.Span);
        int interventionAge = moment.Timed ? timing.InterventionAge(moment.Round, resident) : 0;
        return new(moment, neighbors, signals.Interventions.At(interventionAge)[resident], signals.Actions.Newest[resident]);
    }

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
            neighbors[i] = age == DelayLine.NothingNew ? signals.LastHeard[link] : signals.Actions.At(age)[layout.LinkSources[link]];
        }
        if (signals.LastHeard.Length > 0)
            neighbors.CopyTo(signals.LastHeard.AsSpan(firstLink));
    }
}
