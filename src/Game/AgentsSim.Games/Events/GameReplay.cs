namespace AgentsSim.Games;

/// <summary>
/// The game as its events leave it, round by round. Asked for ascending rounds, it applies each event once; an earlier round
/// makes it start again. With <paramref name="maskOf"/>, it is the game that masked agents play. Not thread-safe.
/// </summary>
public sealed class GameReplay(Game first, GameEvents events, Func<int, AgentMask>? maskOf = null)
{
    private readonly AgentMask[]? masks = maskOf is null ? null : [.. Enumerable.Range(0, first.Agents).Select(maskOf)];
    private Game? game;
    private int reached;
    private int shocksPast;
    private int linksPast;

    /// <summary>The game that decides x(round + 1). It shares with the one before all arrays that no event has touched.</summary>
    public Game At(int round)
    {
        if (game is null || round < reached)
        {
            game = masks is null ? first : Masked(masks);
            shocksPast = 0;
            linksPast = 0;
        }
        reached = round;
        game = WithLinks(WithShocks(game, round), round);
        return game;
    }

    private Game Masked(AgentMask[] own)
    {
        Payoff[] payoffs = [.. own.Select((mask, agent) => Masking.Apply(first.PayoffOf(agent), mask))];
        return first with
        {
            Q = Array.ConvertAll(payoffs, payoff => payoff.Q),
            W = Array.ConvertAll(payoffs, payoff => payoff.W),
            D = Array.ConvertAll(payoffs, payoff => payoff.D),
        };
    }

    private Game WithLinks(Game before, int round)
    {
        List<LinkChange> due = [];
        while (linksPast < events.Links.Count && events.Links[linksPast].Round <= round)
            due.Add(events.Links[linksPast++]);
        return due is [] ? before : before with { Network = before.Network.WithWeights(due) };
    }

    private Game WithShocks(Game before, int round)
    {
        // Each parameter is copied when it is first changed, since earlier games are still in use.
        Dictionary<string, double[]> changed = [];
        while (shocksPast < events.Shocks.Count && events.Shocks[shocksPast].Round <= round)
        {
            Shock shock = events.Shocks[shocksPast++];
            if (!changed.ContainsKey(shock.Parameter))
                changed[shock.Parameter] = [.. Shocks.ValuesOf(before, shock.Parameter)];
            double[] values = changed[shock.Parameter];
            shock.ForEach(before.Agents, (agent, value) => values[agent] = After(shock, values[agent], value, masks?[agent]));
        }
        if (changed.Count == 0)
            return before;
        return before with
        {
            Q = changed.GetValueOrDefault("q", before.Q),
            W = changed.GetValueOrDefault("w", before.W),
            D = changed.GetValueOrDefault("d", before.D),
            Parameters = [.. before.Parameters.Select(
                each => each with { Values = changed.GetValueOrDefault(each.Name, each.Values) })],
        };
    }

    // A shock to one parameter of a payoff reads none of the others.
    private static double After(Shock shock, double old, double value, AgentMask? mask)
    {
        if (mask is null)
            return shock.Kind.Applied(old, value);
        Payoff after = new Payoff(old, old, old).After(shock.Parameter, shock.Kind, value, mask);
        return shock.Parameter switch
        {
            "q" => after.Q,
            "w" => after.W,
            "d" => after.D,
            _ => shock.Kind.Applied(old, value),
        };
    }
}
