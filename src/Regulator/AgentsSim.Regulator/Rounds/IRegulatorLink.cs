namespace AgentsSim.Regulator.Rounds;

/// <summary>The conductor's way to a policy: through the regulator actor, or directly where there are no actors.</summary>
internal interface IRegulatorLink
{
    ValueTask<Decision> DecideAsync(Observation seen);

    /// <summary>Asks for the answer to the last round, now that the run is in the phase that it waited for.</summary>
    ValueTask<Decision> AnswerAsync(RunPhase phase);

    /// <summary>Null if the design was cancelled.</summary>
    Task<DesignResult?> DesignAsync();
}
