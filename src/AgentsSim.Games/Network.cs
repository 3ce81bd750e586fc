namespace AgentsSim.Games;

/// <summary>
/// The matrix P in compressed rows. Row n lists the agents m whose actions reach n, ascending, with the weights
/// P[n,m]. It has no self-links, repeats or zeros. Immutable by convention.
/// </summary>
internal sealed record Network(IReadOnlyList<string> Names, int[] RowStarts, int[] Sources, double[] Weights)
{
    public int Agents => RowStarts.Length - 1;

    public int Links => Sources.Length;

    public ReadOnlySpan<int> SourcesOf(int agent) => Sources.AsSpan(RowStarts[agent]..RowStarts[agent + 1]);

    public ReadOnlySpan<double> WeightsOf(int agent) => Weights.AsSpan(RowStarts[agent]..RowStarts[agent + 1]);
}
