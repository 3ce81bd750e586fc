using AgentsSim.Regulator.Prices;

namespace AgentsSim.Simulation;

/// <summary>How a cap stood when a run ended.</summary>
public sealed class CapResult
{
    private readonly CapSummary cap;

    internal CapResult(CapSummary cap) => this.cap = cap;

    /// <summary>Its name in the scenario.</summary>
    public string Name => cap.Name;

    /// <summary>The last total that the regulator saw. Null if an action was too large to be summed.</summary>
    public double? Total => cap.Total;

    /// <summary>
    /// The last tax on a unit of the total, or for a floor the subsidy. A cap with both limits gives a subsidy as negative.
    /// </summary>
    public double Price => cap.Price;

    /// <summary>The total lay within the limits, up to the tolerance.</summary>
    public bool Met => cap.Met;
}
