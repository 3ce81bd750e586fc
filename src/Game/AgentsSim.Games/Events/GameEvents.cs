namespace AgentsSim.Games;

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
        return new([.. Shocks.Select(shock => shock.PartFor(IsAmong)).OfType<Shock>()],
            [.. Links.Where(link => IsAmong(link.To))]);
    }

    /// <summary>The network with every link that will be added already there at weight 0, so that its messages flow.</summary>
    public Network Wired(Network network) => network.WithWeights(
        Links.Where(link => network.WeightOf(link.From, link.To) == 0).Select(link => link with { Weight = 0 }),
        keepsZeros: true);

    /// <summary>The game that decides x(round + 1). For many rounds, keep a <see cref="GameReplay"/>.</summary>
    public Game At(int round, Game game, Func<int, AgentMask>? maskOf = null) => new GameReplay(game, this, maskOf).At(round);
}
