namespace AgentsSim.Games;

/// <summary>
/// The matrix P in compressed rows. Row n lists the agents m whose actions reach n, ascending, with the weights
/// P[n,m]. It has no self-links, repeats or zeros. Immutable by convention.
/// </summary>
public sealed record Network(IReadOnlyList<string> Names, int[] RowStarts, int[] Sources, double[] Weights)
    : CompressedRows(RowStarts, Sources, Weights)
{
    /// <summary>Following a link to distant memory takes about as long as this many operations of a dense kernel.</summary>
    internal const double OperationsPerLink = 100;

    public int Agents => RowStarts.Length - 1;

    public int Links => Sources.Length;

    public bool HasBothSigns(int agent) =>
        WeightsOf(agent).ContainsAnyInRange(double.MinValue, 0) && WeightsOf(agent).ContainsAnyInRange(0, double.MaxValue);

    /// <summary>
    /// The sum of the neighbors' actions, weighted and taken in neighbor order: row <paramref name="agent"/> of Px.
    /// </summary>
    public double Aggregate(int agent, ReadOnlySpan<double> actions)
    {
        double sum = 0;
        for (int link = RowStarts[agent], end = RowStarts[agent + 1]; link < end; link++)
            sum += Weights[link] * actions[Sources[link]];
        return sum;
    }

    /// <summary>diag(<paramref name="factors"/>) · P, for computing with: a factor of 0 leaves links of weight 0.</summary>
    public Network WithRowsScaled(double[] factors)
    {
        double[] weights = [.. Weights];
        for (int agent = 0; agent < Agents; agent++)
            Spans.Scale(weights.AsSpan(RowStarts[agent]..RowStarts[agent + 1]), factors[agent]);
        return this with { Weights = weights };
    }

    /// <summary>Every link, in the order of the rows.</summary>
    public IEnumerable<Link> EachLink()
    {
        for (int agent = 0; agent < Agents; agent++)
        {
            for (int link = RowStarts[agent]; link < RowStarts[agent + 1]; link++)
                yield return new(Sources[link], agent, Weights[link]);
        }
    }

    /// <summary>The same links among the agents <paramref name="names"/>, where agent n stands at places[n].</summary>
    public Network Reordered(IReadOnlyList<int> places, IReadOnlyList<string> names)
    {
        var builder = new NetworkBuilder(Links);
        foreach (Link link in EachLink())
            builder.Add(places[link.From], places[link.To], link.Weight);
        return builder.Build(names);
    }

    /// <summary>The network with every link reversed: its row m lists the agents that m reaches.</summary>
    public Network Transposed()
    {
        var starts = new int[Agents + 1];
        foreach (int source in Sources)
            starts[source + 1]++;
        for (int agent = 0; agent < Agents; agent++)
            starts[agent + 1] += starts[agent];
        int[] next = [.. starts];
        var sources = new int[Links];
        var weights = new double[Links];
        for (int agent = 0; agent < Agents; agent++)
        {
            for (int link = RowStarts[agent]; link < RowStarts[agent + 1]; link++)
            {
                int slot = next[Sources[link]]++;
                sources[slot] = agent;
                weights[slot] = Weights[link];
            }
        }
        return new(Names, starts, sources, weights);
    }
}
