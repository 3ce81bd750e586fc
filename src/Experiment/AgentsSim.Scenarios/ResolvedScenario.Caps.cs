using System.Text.Json.Nodes;
using AgentsSim.Design;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios;

public sealed partial class ResolvedScenario
{
    private JsonArray? CapsOf(IReadOnlyList<Cap> caps)
    {
        // A file of weights is named by the cap's place, since its name may be any text.
        JsonObject Declared(Cap cap, int index) => new()
        {
            ["name"] = cap.Name,
            ["weights"] = Compact($"cap_{index}_weights", cap.Weights),
            ["min"] = double.IsFinite(cap.Min) ? cap.Min : null,
            ["max"] = double.IsFinite(cap.Min) && !double.IsFinite(cap.Max) ? null : LimitOf(cap.Max, LimitSide.Upper),
        };
        return caps.Count == 0 ? null : new([.. caps.Select(Declared)]);
    }

    private static JsonArray MovedCaps(IReadOnlyList<Cap> caps)
    {
        static JsonObject Moved(Cap cap) => new()
        {
            ["name"] = cap.Name,
            ["min"] = LimitOf(cap.Min, LimitSide.Lower),
            ["max"] = LimitOf(cap.Max, LimitSide.Upper),
        };
        return new([.. caps.Select(Moved)]);
    }

    private static JsonNode LimitOf(double limit, LimitSide side) => double.IsFinite(limit) ? limit : side.Word;
}
