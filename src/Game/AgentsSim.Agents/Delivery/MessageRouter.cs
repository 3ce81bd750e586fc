namespace AgentsSim.Agents.Delivery;

/// <summary>An intervention as it reaches an agent, and the step of the oldest of that agent's inputs.</summary>
internal readonly record struct Received(double Intervention, int OldestStep);

/// <summary>Looks up what delay and loss let through to an agent. Safe to call for different agents at once.</summary>
internal sealed class MessageRouter(NodeSetup node, BoardLayout layout)
{
    private readonly LinkTiming timing = new(node.Timing, node.TimingKey);

    /// <summary>Writes the neighbors' actions in link order. Under loss, it also notes them as the last that were heard.</summary>
    public Received Receive(int resident, Signals signals, Span<double> neighbors)
    {
        Moment moment = signals.Moment;
        int oldest = !moment.Timed || timing.IsUniform
            ? HearAlike(resident, signals, neighbors)
            : HearByLink(resident, signals, neighbors);
        if (!moment.Timed || node.Timing.InterventionDelay.Max == 0)
            return new(signals.Interventions.Newest[resident], oldest);
        int age = timing.Interventions.Age(moment.Round, node.Agents.Ids[resident]);
        return new(signals.Interventions.At(age)[resident], Math.Min(oldest, (int)moment.Step - age));
    }

    // Before the episode, everyone stood at its start.
    private static int StepBefore(Signals signals, int age) => Math.Max(0, (int)signals.Moment.Step - age);

    private int HearAlike(int resident, Signals signals, Span<double> neighbors)
    {
        int age = signals.Moment.Timed ? node.Timing.NeighborDelay.Min : 0;
        double[] board = signals.Actions.At(age);
        ReadOnlySpan<int> slots = layout.LinkSources.AsSpan(node.Links.RowStarts[resident], neighbors.Length);
        for (int i = 0; i < slots.Length; i++)
            neighbors[i] = board[slots[i]];
        return StepBefore(signals, age);
    }

    private int HearByLink(int resident, Signals signals, Span<double> neighbors)
    {
        int agent = node.Agents.Ids[resident];
        int oldest = (int)signals.Moment.Step;
        for (int i = 0, link = node.Links.RowStarts[resident]; i < neighbors.Length; i++, link++)
        {
            int age = timing.NeighborAge(signals.Moment.Round, agent, node.Links.Sources[link]);
            if (age == DelayLine.NothingNew)
            {
                neighbors[i] = signals.LastHeard[link];
                oldest = Math.Min(oldest, signals.HeardAt[link]);
                continue;
            }
            int step = StepBefore(signals, age);
            neighbors[i] = signals.Actions.At(age)[layout.LinkSources[link]];
            oldest = Math.Min(oldest, step);
            if (signals.LastHeard.Length > 0)
            {
                signals.LastHeard[link] = neighbors[i];
                signals.HeardAt[link] = step;
            }
        }
        return timing.EverHears(agent) ? oldest : (int)signals.Moment.Step;
    }
}
