namespace AgentsSim.Agents.Delivery;

/// <summary>What delay and loss let through to an agent. Pure, thread-safe, and of public settings alone.</summary>
internal sealed class LinkTiming(Timing timing, RandomKey key)
{
    private readonly PerAgent loss = timing.Loss;

    public DelayLine Neighbors { get; } = new(timing.NeighborDelay, key.Derive("neighbor"), timing.Burst, timing.Outages);

    public DelayLine Interventions { get; } = new(timing.InterventionDelay, key.Derive("intervention"));

    /// <summary>Every neighbor's value has the same age, so no link needs a decision of its own.</summary>
    public bool IsUniform { get; } = timing.NeighborDelay.Min == timing.NeighborDelay.Max && !timing.LosesMessages;

    public int LongestDelay { get; } = Math.Max(timing.NeighborDelay.Max, timing.InterventionDelay.Max);

    /// <summary>An agent that loses every message has no news of its neighbors to wait for.</summary>
    public bool EverHears(int agent) => loss[agent] < 1;

    public int NeighborAge(Moment moment, int agent, int sender) =>
        Neighbors.Age(moment.Round, agent, sender, loss[agent], moment.SteerRound);
}
