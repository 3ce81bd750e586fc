using System.Runtime.CompilerServices;

namespace AgentsSim.Agents.Delivery;

/// <summary>Puts together each agent's one message of a round. Safe to call for different agents at once.</summary>
internal sealed class MessageRouter(NodeSetup node, BoardLayout layout)
{
    private readonly LinkTiming timing = new(node.Timing, node.TimingKey);

    /// <summary>Fills in what delay and loss let through to these agents.</summary>
    public void Fill(TurnBatch batch, Signals signals)
    {
        GatherNeighbors(batch, signals);
        GatherInterventions(batch, signals);
    }

    private void GatherNeighbors(TurnBatch batch, Signals signals)
    {
        if (!signals.Moment.Timed || timing.IsUniform)
        {
            int age = signals.Moment.Timed ? node.Timing.NeighborDelay.Min : 0;
            Copy(signals.Actions.At(age), node.Links.RowStarts[batch.First], batch.Neighbors);
            Array.Fill(batch.Oldest, StepBefore(signals, age));
            return;
        }
        for (int place = 0; place < batch.Oldest.Length; place++)
            batch.Oldest[place] = Receive(batch.First + place, signals, batch.NeighborsOf(place));
    }

    private void GatherInterventions(TurnBatch batch, Signals signals)
    {
        Moment moment = signals.Moment;
        if (!moment.Timed || node.Timing.InterventionDelay.Max == 0)
        {
            signals.Interventions.At(0).AsSpan(batch.First, batch.Interventions.Length).CopyTo(batch.Interventions);
            return;
        }
        for (int place = 0, resident = batch.First; place < batch.Oldest.Length; place++, resident++)
        {
            int age = timing.Interventions.Age(moment.Round, node.Agents.Ids[resident]);
            batch.Oldest[place] = Math.Min(batch.Oldest[place], (int)moment.Step - age);
            batch.Interventions[place] = signals.Interventions.At(age)[resident];
        }
    }

    // Before the episode, everyone stood at its start.
    private static int StepBefore(Signals signals, int age) => Math.Max(0, (int)signals.Moment.Step - age);

    // One tight loop for many agents lets the processor overlap its cache misses.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(double[] board, int firstLink, Span<double> neighbors)
    {
        ReadOnlySpan<int> slots = layout.LinkSources.AsSpan(firstLink, neighbors.Length);
        for (int i = 0; i < slots.Length; i++)
            neighbors[i] = board[slots[i]];
    }

    private int Receive(int resident, Signals signals, Span<double> neighbors)
    {
        (int agent, int oldest) = (node.Agents.Ids[resident], (int)signals.Moment.Step);
        for (int i = 0, link = node.Links.RowStarts[resident]; i < neighbors.Length; i++, link++)
        {
            int age = timing.NeighborAge(signals.Moment.Round, agent, node.Links.Sources[link]);
            (neighbors[i], int step) = age == DelayLine.NothingNew
                ? (signals.LastHeard[link], signals.HeardAt[link])
                : (signals.Actions.At(age)[layout.LinkSources[link]], StepBefore(signals, age));
            if (signals.LastHeard.Length > 0)
                (signals.LastHeard[link], signals.HeardAt[link]) = (neighbors[i], step);
            oldest = Math.Min(oldest, step);
        }
        return timing.EverHears(agent) ? oldest : (int)signals.Moment.Step;
    }
}
