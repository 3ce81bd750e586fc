using AgentsSim.Core;
using AgentsSim.Scenarios.Documents;

namespace AgentsSim.Scenarios.Fields;

/// <summary>One side of the bounds or of the budget: a per-agent value that may be open, for all agents or for some.</summary>
/// <param name="Open">The limit that is none.</param>
/// <param name="Word">YAML's spelling of that infinity.</param>
internal sealed record LimitSide(double Open, string Word)
{
    private static readonly Bounds AnyLimit = new(double.NegativeInfinity, double.PositiveInfinity);

    public static LimitSide Lower { get; } = new(double.NegativeInfinity, "-.inf");

    public static LimitSide Upper { get; } = new(double.PositiveInfinity, ".inf");

    public double[] Read(Field? field, int agents, NumberSource numbers)
    {
        if (field is null || field.Node is Scalar)
            return [.. Enumerable.Repeat(field is null ? Open : Limit(field), agents)];
        if (numbers.ByName(field, numbers.Agents) is { } entries)
            return Array.ConvertAll(entries, Limit);
        bool holdsWords = field.Node is Sequence && field.Count() == agents
            && Enumerable.Range(0, agents).Any(agent => !field.Item(agent).IsNumber(out _));
        return holdsWords
            ? [.. Enumerable.Range(0, agents).Select(agent => Limit(field.Item(agent, "agent")))]
            : numbers.Each(field, agents, AnyLimit);
    }

    public double Limit(Field one) => one.Node is Scalar { Text: null } || one.Is("none") || one.Is(Word)
        ? Open
        : one.Number(AnyLimit);
}
