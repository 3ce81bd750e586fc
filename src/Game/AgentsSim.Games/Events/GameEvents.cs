namespace AgentsSim.Games;

/// <summary>In the order in which the parts of one event are applied.</summary>
public enum ShockKind { Set, Scale, Add }

/// <summary>
/// A change of one private parameter, with a value for each of the agents, which ascend. <c>Round</c> counts from the first of
/// steering, and x(Round + 1) is the first action changed.
/// </summary>
public sealed record Shock(int Round, string Parameter, ShockKind Kind, int[] Agents, double[] Values);

/// <summary>P[To, From] becomes <c>Weight</c>.</summary>
public sealed record LinkChange(int Round, int From, int To, double Weight);

/// <summary>
/// What happens to the agents while they are steered, in the order of the rounds. The regulator is told none of it.
/// </summary>
public sealed record GameEvents(IReadOnlyList<Shock> Shocks, IReadOnlyList<LinkChange> Links)
{
    public static GameEvents None { get; } = new([], []);

    public bool IsEmpty => Shocks.Count + Links.Count == 0;

    /// <summary>Each round that has an event, ascending.</summary>
    public int[] Rounds() => [.. Shocks.Select(shock => shock.Round).Union(Links.Select(link => link.Round)).Order()];

    /// <summary>What happens to some agents, which ascend, and to the links into them.</summary>
    public GameEvents Of(int[] agents)
    {
        bool IsAmong(int agent) => Array.BinarySearch(agents, agent) >= 0;
        Shock Part(Shock shock) => shock with
        {
            Agents = Array.FindAll(shock.Agents, IsAmong),
            Values = [.. shock.Values.Where((_, place) => IsAmong(shock.Agents[place]))],
        };
        return new([.. Shocks.Select(Part).Where(part => part.Agents.Length > 0)], [.. Links.Where(link => IsAmong(link.To))]);
    }

    /// <summary>The network with every link that will be added already there at weight 0, so that its messages flow.</summary>
    public Network Wired(Network network) => network.WithWeights(
        Links.Where(link => network.WeightOf(link.From, link.To) == 0).Select(link => link with { Weight = 0 }),
        keepsZeros: true);

    /// <summary>
    /// The game that decides x(round + 1). With <paramref name="maskOf"/>, it is the game that masked agents play.
    /// </summary>
    public Game At(int round, Game game, Func<int, AgentMask>? maskOf = null)
    {
        if (IsEmpty && maskOf is null)
            return game;
        Payoff[] payoffs = [.. Enumerable.Range(0, game.Agents)
            .Select(agent => maskOf is null ? game.PayoffOf(agent) : Masking.Apply(game.PayoffOf(agent), maskOf(agent)))];
        AgentParameter[] parameters = [.. game.Parameters.Select(each => each with { Values = [.. each.Values] })];
        foreach (Shock shock in Shocks.TakeWhile(shock => shock.Round <= round))
        {
            double[]? named = Array.Find(parameters, each => each.Name == shock.Parameter)?.Values;
            foreach ((int agent, double value) in shock.Agents.Zip(shock.Values))
            {
                if (named is null)
                    payoffs[agent] = payoffs[agent].After(shock.Parameter, shock.Kind, value, maskOf?.Invoke(agent));
                else
                    named[agent] = shock.Kind.Applied(named[agent], value);
            }
        }
        return game with
        {
            Network = game.Network.WithWeights(Links.TakeWhile(link => link.Round <= round)),
            Q = Array.ConvertAll(payoffs, payoff => payoff.Q),
            W = Array.ConvertAll(payoffs, payoff => payoff.W),
            D = Array.ConvertAll(payoffs, payoff => payoff.D),
            Parameters = parameters,
        };
    }
}
