namespace AgentsSim.Games.Guarantees;

/// <summary>A game under the self-tuning law, after the last event.</summary>
/// <param name="Game">As the agents play it: with their masks.</param>
/// <param name="Target">NaN for an agent that is left alone.</param>
/// <param name="Limits">Those of each agent's meter. They are finite, and both 0 for an agent that is left alone.</param>
public sealed record SteeredGame(Game Game, double[] Target, ActionLimits Limits)
{
    /// <summary>Null if it is not known where play stood when the law took over.</summary>
    public PastPlay? Past { get; init; }
}

/// <summary>How play went from the game's start to the last event.</summary>
/// <param name="EarlierGames">The games before the last, in order.</param>
/// <param name="Offers">Bounds on every intervention that an agent can have heard, or will hear.</param>
public sealed record PastPlay(IEnumerable<Game> EarlierGames, ActionLimits Offers);
