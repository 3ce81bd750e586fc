namespace AgentsSim.Games;

/// <summary>What an event does to a payoff or to a network. Pure.</summary>
public static class Shocks
{
    // A masked q may be far below the true one, and must stay positive under a cut that the true one bears.
    private const double LeastShareOfMaskedQ = 0.01;

    public static IReadOnlyList<string> PayoffParameters { get; } = ["q", "w", "d"];

    public static double Applied(this ShockKind kind, double old, double value) => kind switch
    {
        ShockKind.Set => value,
        ShockKind.Scale => old * value,
        _ => old + value,
    };

    /// <summary>
    /// Under a mask, <paramref name="played"/> is the masked payoff, and the change is made to that. Masking the changed truth
    /// instead would undo the mask: halving d would move the response by half of the true d.
    /// </summary>
    public static Payoff After(this Payoff played, string parameter, ShockKind kind, double value, AgentMask? mask)
    {
        Payoff given = mask is not null && kind == ShockKind.Set
            ? Masking.Apply(new(Math.Abs(value), value, value), Masking.ForNewValue(mask, value))
            : new(value, value, value);
        double leastQ = mask?.Settings.Q > 0 && kind == ShockKind.Add ? LeastShareOfMaskedQ * played.Q : double.NegativeInfinity;
        return parameter switch
        {
            "q" => played with { Q = Math.Max(leastQ, kind.Applied(played.Q, given.Q)) },
            "w" => played with { W = kind.Applied(played.W, given.W) },
            "d" => played with { D = kind.Applied(played.D, given.D) },
            _ => played,
        };
    }

    /// <summary>Every agent's value of q, w, d or a named parameter.</summary>
    public static double[] ValuesOf(Game game, string parameter) => parameter switch
    {
        "q" => game.Q,
        "w" => game.W,
        "d" => game.D,
        _ => game.Parameters.First(each => each.Name == parameter).Values,
    };

    /// <summary>P[to, from].</summary>
    public static double WeightOf(this Network network, int from, int to) =>
        network.SourcesOf(to).BinarySearch(from) is >= 0 and int link ? network.WeightsOf(to)[link] : 0;

    /// <summary>Sets the weights one after another. A weight of 0 cuts the link, unless such are to be kept.</summary>
    internal static Network WithWeights(this Network network, IEnumerable<LinkChange> changes, bool keepsZeros = false)
    {
        ILookup<int, LinkChange> into = changes.ToLookup(change => change.To);
        if (into.Count == 0)
            return network;
        (List<int> sources, List<double> weights) = (new(network.Links), new(network.Links));
        int[] starts = new int[network.Agents + 1];
        for (int agent = 0; agent < network.Agents; agent++)
        {
            sources.AddRange(network.SourcesOf(agent));
            weights.AddRange(network.WeightsOf(agent));
            foreach (LinkChange change in into[agent])
            {
                int link = sources.BinarySearch(starts[agent], sources.Count - starts[agent], change.From, null);
                if (link < 0)
                {
                    link = ~link;
                    sources.Insert(link, change.From);
                    weights.Insert(link, 0);
                }
                weights[link] = change.Weight;
                if (change.Weight != 0 || keepsZeros)
                    continue;
                sources.RemoveAt(link);
                weights.RemoveAt(link);
            }
            starts[agent + 1] = sources.Count;
        }
        return new(network.Names, starts, [.. sources], [.. weights]);
    }
}
