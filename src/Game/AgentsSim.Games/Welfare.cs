namespace AgentsSim.Games;

public static class Welfare
{
    /// <summary>The sum of all payoffs. Interventions are left out: they only move money between regulator and agents.</summary>
    public static double Of(Game game, ReadOnlySpan<double> actions)
    {
        double sum = 0;
        for (int agent = 0; agent < game.Agents; agent++)
            sum += game.PayoffOf(agent).Utility(actions[agent], game.Network.Aggregate(agent, actions), 0);
        return sum;
    }
}
