namespace AgentsSim.Regulator.Recording;

/// <summary>
/// The experimenter's record of a run, which is apart from the regulator's log. The conductor tells it only what the regulator
/// saw and issued. It gets the agents' true actions from the market, so they need not pass through the regulator.
/// </summary>
internal interface IRecorder
{
    /// <summary>The last round has been answered. The next one waits for the returned task.</summary>
    ValueTask RecordAsync(RunState state, double[] observed, double[]? interventions);
}
