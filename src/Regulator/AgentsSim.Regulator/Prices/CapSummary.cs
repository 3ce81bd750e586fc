namespace AgentsSim.Regulator.Prices;

/// <summary>How a cap stood when the run ended.</summary>
/// <param name="Name">Its name in the scenario.</param>
/// <param name="Total">The last that the regulator saw. Absent if it could not be summed.</param>
/// <param name="Price">The last that it set. See <see cref="PriceSchedule.Quoted"/> for the sign.</param>
public sealed record CapSummary(string Name, double? Total, double Price)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>The total lay within the limits, up to the tolerance.</summary>
    public bool Met { get; init; }

    /// <summary>The cap was broken, and its price could rise no further.</summary>
    public bool AtLimit { get; init; }
}
