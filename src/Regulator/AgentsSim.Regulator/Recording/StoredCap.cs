using System.Text.Json.Serialization;

namespace AgentsSim.Regulator.Recording;

/// <summary>A cap as the brief holds it. A list of one weight is for all agents, and a limit that is absent is none.</summary>
public sealed record StoredCap(
    string Name, double[] Weights,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Min = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Max = null)
{
    internal static StoredCap[]? Of(IReadOnlyList<Cap> caps) => caps.Count == 0 ? null : [.. caps.Select(Of)];

    internal static Cap[] Restore(IEnumerable<StoredCap?>? stored, int agents) =>
        [.. (stored ?? []).OfType<StoredCap>().Select(cap => cap.Restore(agents))];

    private static StoredCap Of(Cap cap)
    {
        StoredCapLimits limits = StoredCapLimits.Of(cap);
        return new(cap.Name, new CompactValues(cap.Weights, cap.Weights.Length).Compact().Stored, limits.Min, limits.Max);
    }

    private Cap Restore(int agents) => new StoredCapLimits(Min, Max).On(new(Name, new CompactValues(Weights, agents).Each));
}

/// <summary>The limits of a cap after an event. One that is absent is none.</summary>
public sealed record StoredCapLimits(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Min = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Max = null)
{
    internal static StoredCapLimits Of(Cap cap) =>
        new(double.IsFinite(cap.Min) ? cap.Min : null, double.IsFinite(cap.Max) ? cap.Max : null);

    internal Cap On(Cap cap) => cap with { Min = Min ?? double.NegativeInfinity, Max = Max ?? double.PositiveInfinity };
}
