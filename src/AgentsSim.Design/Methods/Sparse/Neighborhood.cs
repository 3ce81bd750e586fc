namespace AgentsSim.Design.Methods;

/// <summary>
/// What one agent's response depends on. Its regressors are 1, its intervention, and the actions of the agents in
/// <see cref="Heard"/>; with known weights, its own action and one weighted sum stand for those.
/// </summary>
internal sealed class Neighborhood
{
    public const int Constant = 0, Intervention = 1;
    private const int FirstAction = 2, Aggregate = 3;

    private readonly int agent;
    private readonly double[]? weights;

    public Neighborhood(KnownNetwork network, int agent)
    {
        ReadOnlySpan<int> sources = network.SourcesOf(agent);
        int before = ~sources.BinarySearch(agent);
        (this.agent, Unknowns) = (agent, network.Unknowns(agent));
        Heard = [.. sources[..before], agent, .. sources[before..]];
        if (network.Weights is { } all && sources.Length > 0)
        {
            ReadOnlySpan<double> own = all.AsSpan(network.RowStarts[agent], sources.Length);
            weights = [.. own[..before], 0, .. own[before..]];
        }
    }

    /// <summary>Its sources and, since it may have inertia, itself; ascending.</summary>
    public int[] Heard { get; }

    public int Unknowns { get; }

    /// <summary>The regressor that is its own last action.</summary>
    public int OwnAction => PlaceOf(Array.IndexOf(Heard, agent)).Column;

    /// <summary>The regressors of one round.</summary>
    public double[] Regressors(double[] actions, double intervention)
    {
        double[] row = new double[Unknowns];
        (row[Constant], row[Intervention]) = (1, intervention);
        for (int i = 0; i < Heard.Length; i++)
        {
            (int column, double factor) = PlaceOf(i);
            row[column] += factor * actions[Heard[i]];
        }
        return row;
    }

    /// <summary>The sizes of the terms that make up a response, summed. Rounding errors are in proportion to this.</summary>
    public double TermSize(double[] coefficients, double[] actions, double intervention)
    {
        double size = Math.Abs(coefficients[Constant]) + Math.Abs(coefficients[Intervention] * intervention);
        for (int i = 0; i < Heard.Length; i++)
        {
            (int column, double factor) = PlaceOf(i);
            size += Math.Abs(coefficients[column] * factor * actions[Heard[i]]);
        }
        return size;
    }

    /// <summary>The agent's row of M, by <see cref="Heard"/>.</summary>
    public double[] Couplings(double[] coefficients) =>
        Vectors.Of(Heard.Length, i => coefficients[PlaceOf(i).Column] * PlaceOf(i).Factor);

    private (int Column, double Factor) PlaceOf(int heard) =>
        weights is null ? (FirstAction + heard, 1) : Heard[heard] == agent ? (FirstAction, 1) : (Aggregate, weights[heard]);
}
