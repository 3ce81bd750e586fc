using AgentsSim.Protocol.Settings;

namespace AgentsSim.Agents.Delivery;

/// <summary>What delay and loss let through to a node's agents. Pure and thread-safe.</summary>
internal sealed class LinkTiming(NodeSetup node)
{
    public DelayLine Neighbors { get; } = new(node.Timing.NeighborDelay, node.TimingKey.Derive("neighbor"));

    public DelayLine Interventions { get; } = new(node.Timing.InterventionDelay, node.TimingKey.Derive("intervention"));

    /// <summary>Every neighbor's value has the same age, so no link needs a decision of its own.</summary>
    public bool IsUniform { get; } =
        node.Timing.NeighborDelay.Min == node.Timing.NeighborDelay.Max && node.Timing.Loss.AllEqual(0);

    public int NeighborAge(long round, int resident, int link)
    {
        int agent = node.Agents.Ids[resident];
        return Neighbors.Age(round, agent, node.Links.Sources[link], node.Timing.Loss[agent]);
    }

    public int InterventionAge(long round, int resident) => Interventions.Age(round, node.Agents.Ids[resident]);
}
