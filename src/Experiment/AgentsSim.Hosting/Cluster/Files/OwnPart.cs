using AgentsSim.Regulator;

namespace AgentsSim.Hosting.Cluster.Files;

/// <summary>How a node records its own agents' rounds, where the regulator sees only totals and so cannot.</summary>
/// <param name="Record">The scenario's kind of record.</param>
/// <param name="Names">Of the node's own agents. Null if the agents go by their numbers.</param>
public sealed record OwnPart(RecordKind Record, string[]? Names = null)
{
    internal static OwnPart Of(RegulatorSetup regulator, NodeSetup node) =>
        new(regulator.Record, regulator.Brief.Names is { } names ? [.. node.Agents.Ids.Select(agent => names[agent])] : null);

    public IReadOnlyList<string> NamesOn(NodeSetup node) =>
        Names ?? Array.ConvertAll(node.Agents.Ids, agent => (agent + 1).ToString(CultureInfo.InvariantCulture));
}
