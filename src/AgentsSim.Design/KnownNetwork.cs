namespace AgentsSim.Design;

/// <summary>
/// The network that the regulator is told of, in compressed rows: SciPy's <c>indptr</c>, <c>indices</c> and <c>data</c> of P.
/// Agents count from 0, in the log's order.
/// </summary>
/// <param name="RowStarts">Where each agent's sources begin, and last the number of links.</param>
/// <param name="Sources">For each agent in turn, the other agents whose actions reach it, ascending.</param>
/// <param name="Weights">The weight of each link. Null if only the links are known.</param>
public sealed record KnownNetwork(int[] RowStarts, int[] Sources, double[]? Weights = null)
{
    /// <summary>What is known, as scenarios and files spell it: <c>links</c> or <c>weights</c>.</summary>
    public string Knows => Weights is null ? "links" : "weights";

    /// <summary>Whether the two declare the same links and weights.</summary>
    public bool IsSameAs(KnownNetwork? other) => Knows == other?.Knows && RowStarts.AsSpan().SequenceEqual(other.RowStarts)
        && Sources.AsSpan().SequenceEqual(other.Sources) && Weights.AsSpan().SequenceEqual(other.Weights);

    /// <summary>What keeps this from being a network of so many agents; null if nothing does.</summary>
    public string? FaultFor(int agents)
    {
        if (RowStarts.Length != agents + 1)
            return $"{agents} agents need {agents + 1} row starts";
        if (!CompressedRows.IsPattern(RowStarts, Sources) || Enumerable.Range(0, agents).Any(n => SourcesOf(n).Contains(n)))
        {
            return "the row starts must rise from 0 to the number of links, and each row's sources be other agents, " +
                $"ascending from 0 to {agents - 1}";
        }
        bool weighted = Weights is null || (Weights.Length == Sources.Length && Weights.All(w => double.IsFinite(w) && w != 0));
        return weighted ? null : "each link needs a finite weight other than 0";
    }

    internal ReadOnlySpan<int> SourcesOf(int agent) => Sources.AsSpan(RowStarts[agent]..RowStarts[agent + 1]);

    /// <summary>A constant, and the effects of an agent's intervention, its last action and its neighbors.</summary>
    internal int Unknowns(int agent) => 3 + Math.Min(SourcesOf(agent).Length, Weights is null ? int.MaxValue : 1);

    internal int MostUnknowns() => Enumerable.Range(0, RowStarts.Length - 1).Max(Unknowns);
}
