namespace AgentsSim.Agents.Delivery;

/// <summary>An intervention as it reaches an agent, and the step of the oldest of that agent's inputs.</summary>
internal readonly record struct Received(double Intervention, int OldestStep);

/// <summary>Looks up what delay and loss let through to an agent. Safe to call for different agents at once.</summary>
internal sealed class MessageRouter(NodeSetup node, BoardLayout layout)
{
    private readonly LinkTiming timing = new(node.Timing, node.TimingKey);

    /// <summary>The board from which every agent hears all of its neighbors in this round, if there is one.</summary>
    public double[]? BoardForAll(Signals signals) =>
        !signals.Moment.Timed || timing.IsUniform ? signals.Actions.At(CommonAge(signals)) : null;

    /// <summary>The step that the <see cref="BoardForAll"/> is from.</summary>
    public int StepOfBoardForAll(Signals signals) => StepBefore(signals, CommonAge(signals));

    public bool DelaysInterventions(Signals signals) => signals.Moment.Timed && node.Timing.InterventionDelay.Max > 0;

    /// <summary>
    /// Writes the neighbors' actions in link order, and returns the step of the oldest. Under loss, it also notes them as the last
    /// that were heard.
    /// </summary>
    public int Hear(int resident, Signals signals, Span<double> neighbors)
    {
        if (BoardForAll(signals) is not { } board)
            return HearByLink(resident, signals, neighbors);
        ReadOnlySpan<int> slots = layout.LinkSources.AsSpan(node.Links.RowStarts[resident], neighbors.Length);
        for (int i = 0; i < slots.Length; i++)
            neighbors[i] = board[slots[i]];
        return StepOfBoardForAll(signals);
    }

    /// <summary><paramref name="heardAt"/> is the step of the oldest action that the agent has heard.</summary>
    public Received WithIntervention(int resident, Signals signals, int heardAt)
    {
        if (!DelaysInterventions(signals))
            return new(signals.Interventions.Newest[resident], heardAt);
        int age = timing.Interventions.Age(signals.Moment.Round, node.Agents.Ids[resident]);
        return new(signals.Interventions.At(age)[resident], Math.Min(heardAt, (int)signals.Moment.Step - age));
    }

    // Before the episode, everyone stood at its start.
    private static int StepBefore(Signals signals, int age) => Math.Max(0, (int)signals.Moment.Step - age);

    private int CommonAge(Signals signals) => signals.Moment.Timed ? node.Timing.NeighborDelay.Min : 0;

    private int HearByLink(int resident, Signals signals, Span<double> neighbors)
    {
        int agent = node.Agents.Ids[resident];
        int oldest = (int)signals.Moment.Step;
        for (int i = 0, link = node.Links.RowStarts[resident]; i < neighbors.Length; i++, link++)
        {
            int age = timing.NeighborAge(signals.Moment, agent, node.Links.Sources[link]);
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
