namespace AgentsSim.Agents.Delivery;

/// <summary>Puts together each agent's one message of a round. Safe to call for different agents at once.</summary>
internal sealed class MessageRouter(NodeSetup node, BoardLayout layout)
{
    private readonly LinkTiming timing = new(node.Timing, node.TimingKey);

    /// <summary>
    /// For consecutive agents, fills in the neighbors' actions that reach them, one for each link, and for each agent the step
    /// that the oldest of them is from.
    /// </summary>
    public void Gather(int first, Signals signals, Span<double> neighbors, Span<int> oldest)
    {
        int[] rows = node.Links.RowStarts;
        if (!signals.Moment.Timed || timing.IsUniform)
        {
            int age = signals.Moment.Timed ? node.Timing.NeighborDelay.Min : 0;
            Copy(signals.Actions.At(age), rows[first], neighbors);
            oldest.Fill(StepBefore(signals, age));
            return;
        }
        for (int i = 0, resident = first; i < oldest.Length; i++, resident++)
            oldest[i] = Receive(resident, signals, neighbors[(rows[resident] - rows[first])..(rows[resident + 1] - rows[first])]);
    }

    /// <summary>Lowers <paramref name="oldest"/> if the intervention is older still.</summary>
    public Turn TurnOf(int resident, Signals signals, ReadOnlyMemory<double> neighbors, ICanTell replyTo, ref int oldest)
    {
        Moment moment = signals.Moment;
        int age = moment.Timed ? timing.Interventions.Age(moment.Round, node.Agents.Ids[resident]) : 0;
        oldest = Math.Min(oldest, (int)moment.Step - age);
        return new(moment, neighbors, signals.Interventions.At(age)[resident], replyTo);
    }

    // Before the episode, everyone stood at its start.
    private static int StepBefore(Signals signals, int age) => Math.Max(0, (int)signals.Moment.Step - age);

    // One tight loop for many agents lets the processor overlap its cache misses.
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
