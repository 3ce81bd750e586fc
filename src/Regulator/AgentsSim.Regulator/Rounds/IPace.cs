namespace AgentsSim.Regulator.Rounds;

/// <summary>How one episode moves from a round to the next.</summary>
internal interface IPace
{
    /// <summary>Sends u(round − 1) to the agents, and returns x(round).</summary>
    Task<double[]> PlayAsync(long round, double[] interventions);

    /// <summary>Ends the episode, and returns the state with what was measured in it.</summary>
    Task<RunState> EndAsync(RunState state);
}
