namespace AgentsSim.Hosting;

/// <summary>Adds to a summary the welfare that a run ended at, and that of doing nothing. Both need the true game.</summary>
/// <param name="scenario">The run's.</param>
/// <param name="solvedAhead">The Nash actions of its game, if it has no events and someone is working them out anyway.</param>
public sealed class FinalWelfare(Scenario scenario, Task<double[]?>? solvedAhead = null)
{
    // Beyond this many agents and links, finding the Nash actions would add seconds to a run.
    private const int LargestSolved = 2_000_000;

    public RunSummary AddTo(RunSummary summary, double[] lastActions)
    {
        if (!scenario.Game.HasPayoffs || summary.Status == RunStatus.Interrupted)
            return summary;
        Game game = scenario.Events.At(summary.SteerRounds - 1, scenario.Game);
        double? At(double[]? actions) =>
            actions?.Length == game.Agents && Welfare.Of(game, actions) is var sum && double.IsFinite(sum) ? sum : null;
        bool hasSteered = summary.Segments.Count > 0;
        return summary with { Welfare = hasSteered ? At(lastActions) : null, NashWelfare = At(Nash(game)) };
    }

    private double[]? Nash(Game game)
    {
        if (solvedAhead is not null)
            return solvedAhead.GetAwaiter().GetResult();
        return game.Agents + game.Network.Links <= LargestSolved ? Equilibria.Nash(game) : null;
    }
}
