using AgentsSim.Core;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Scenarios.Documents;

namespace AgentsSim.Scenarios.Fields;

/// <summary>Targets that are given as numbers. An agent whose entry is null has none.</summary>
internal static class TargetList
{
    private static readonly Bounds NumberOrNone = Bounds.Any with { AllowsNaN = true };

    public static double[] Read(Field field, int agents, NumberSource numbers)
    {
        if (numbers.ByName(field, numbers.Agents) is { } entries)
            return Array.ConvertAll(entries, TargetIn);
        if (field.Node is not Sequence || field.Count() != agents)
            return numbers.Each(field, agents, field.IsMapping ? NumberOrNone : Bounds.Any);
        Field[] items = [.. Enumerable.Range(0, agents).Select(agent => field.Item(agent, "agent"))];
        if (!Array.Exists(items, IsNone))
            return numbers.Each(field, agents, Bounds.Any);
        numbers.TellOrder(field);
        return Array.ConvertAll(items, TargetIn);
    }

    private static bool IsNone(Field entry) => entry.Node is Scalar { Text: null } || entry.Is("none");

    private static double TargetIn(Field entry) => IsNone(entry) ? Targets.None : entry.Number(Bounds.Any);
}
