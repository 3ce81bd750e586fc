namespace AgentsSim.Games.Generators;

public enum NetworkKind { Ring, Grid, Star, Complete, RandomRegular, ErdosRenyi, SmallWorld, ScaleFree }

/// <summary>An undirected graph to generate, in time linear in its links. The same key gives the same graph.</summary>
public sealed record NetworkRecipe(NetworkKind Kind, int Agents)
{
    /// <summary>Neighbors per agent: exact in a ring and a random regular graph, the mean in the other random kinds.</summary>
    public double Degree { get; init; } = 2;

    /// <summary>A grid's width. When absent, the grid is as square as it can be.</summary>
    public int? Columns { get; init; }

    /// <summary>The chance that a small world's link is moved to a random agent.</summary>
    public double Rewire { get; init; } = 0.1;

    public bool TakesDegree => Kind is not (NetworkKind.Grid or NetworkKind.Star or NetworkKind.Complete);

    /// <summary>Non-zeros of P: two for each pair of neighbors.</summary>
    public double ExpectedLinks => Agents * Kind switch
    {
        NetworkKind.Grid => 4,
        NetworkKind.Star => 2,
        NetworkKind.Complete => Agents - 1.0,
        _ => Degree,
    };

    /// <summary>What the degree would have to be for such a graph to exist; null when it does.</summary>
    public string? DegreeRequirement => Kind switch
    {
        _ when !TakesDegree => null,
        NetworkKind.Ring when Degree == 2 => null,
        _ when Degree > Agents - 1 => $"at most {Agents - 1}, the number of other agents",
        NetworkKind.ErdosRenyi => null,
        NetworkKind.RandomRegular when !double.IsInteger(Degree) => "a whole number",
        NetworkKind.RandomRegular => double.IsEvenInteger(Degree * Agents) ? null : "even when the number of agents is odd",
        NetworkKind.ScaleFree => double.IsEvenInteger(Degree) ? null : "even, since each newcomer brings half as many links",
        _ => double.IsEvenInteger(Degree) ? null : "even, since each agent has as many neighbors to its left as to its right",
    };

    /// <summary>Every pair of neighbors, once.</summary>
    public IEnumerable<Pair> Pairs(RandomKey key) => Kind switch
    {
        NetworkKind.Ring => Lattices.Ring(Agents, (int)Degree / 2),
        NetworkKind.Grid => Lattices.Grid(Agents, Columns ?? (int)Math.Ceiling(Math.Sqrt(Agents))),
        NetworkKind.Star => Enumerable.Range(1, Agents - 1).Select(leaf => new Pair(0, leaf)),
        NetworkKind.Complete => Lattices.Complete(Agents),
        NetworkKind.RandomRegular => RandomRegular.Pairs(Agents, (int)Degree, key),
        NetworkKind.ErdosRenyi => RandomGraphs.ErdosRenyi(Agents, Degree / (Agents - 1), key),
        NetworkKind.SmallWorld => RandomGraphs.SmallWorld(Agents, (int)Degree / 2, Rewire, key),
        _ => RandomGraphs.ScaleFree(Agents, (int)Degree / 2, key),
    };

    public Network Generate(RandomKey key, Func<Pair, double> weight)
    {
        var builder = new NetworkBuilder((int)(ExpectedLinks * 1.01));
        foreach (Pair pair in Pairs(key))
            builder.AddUndirected(pair.Low, pair.High, weight(pair));
        return builder.Build(new NumberedNames(Agents));
    }
}

/// <summary>Two agents, in no order.</summary>
public readonly record struct Pair
{
    public Pair(int one, int other) => (Low, High) = (Math.Min(one, other), Math.Max(one, other));

    public int Low { get; }

    public int High { get; }

    // The compiler's own hash collides along the diagonals where a lattice's pairs lie.
    public override int GetHashCode() => HashCode.Combine(Low, High);
}
