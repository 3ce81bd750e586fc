namespace AgentsSim.Regulator.Markets;

/// <summary>
/// Where the rounds are played: on our nodes, or by the caller of <c>regulate</c>. It answers each round with a few measures for
/// the phases, and decides what the regulator may see of it. A market that has closed answers with an interrupt.
/// </summary>
internal interface IMarket
{
    /// <summary>Begins an episode, and reports its first round.</summary>
    ValueTask<RunEvent> OpenAsync(RunCommand.OpenEpisode open, RunState state);

    /// <summary>Hands out the interventions, and reports the round that answers them.</summary>
    ValueTask<RunEvent> PlayAsync(RunCommand.Play play, RunState state);

    ValueTask<RunEvent.EpisodeClosed> CloseAsync();

    /// <summary>What the regulator sees of the last round. The conductor only passes it on, so it may have any length.</summary>
    double[] Observe(RunState state);

    /// <summary>How far the last round is from a target that the regulator has just chosen.</summary>
    Deviation DistanceFrom(double[] target) => throw new InvalidOperationException("This market does not show each action.");

    /// <summary>Whether the interventions for that round of steering stand at a limit of the budget.</summary>
    bool IsAtLimit(double[] interventions, int steerRound);
}
