using AgentsSim.Core.Prices;

namespace AgentsSim.Agents.Meters;

/// <summary>Set on a node that keeps its agents' actions from the regulator, and so holds their meters itself.</summary>
/// <param name="ObservationKey">Draws how late each meter sees its agent's action.</param>
public sealed record Metering(RandomKey ObservationKey)
{
    /// <summary>
    /// For each cap, the weights of all agents in the game. They are the node's own copy, so that it can check whom they single
    /// out, and the regulator cannot ask for any other total.
    /// </summary>
    public IReadOnlyList<double[]> CapWeights { get; init; } = [];

    /// <summary>Why the node will not report these totals, in full sentences. Null if it will.</summary>
    public string? Objection(Func<int, string> nameOf) => Exposure.Of(CapWeights)?.Describe(nameOf);
}
