namespace AgentsSim.Regulator.Policies;

/// <summary>What the regulator does with what it sees. Each observation says which phase the run is in.</summary>
internal interface IPolicy
{
    /// <summary>The probe so far. An episode that is still open has as many interventions as actions.</summary>
    IReadOnlyList<Episode> Probe { get; }

    /// <summary>With <see cref="Probe"/>, all that a resumed policy needs to carry on bit for bit.</summary>
    double[]? SaveState();

    Decision Decide(Observation seen);

    /// <summary>Prepares to steer, once the probe is complete. It runs on a thread of its own, and may take long.</summary>
    DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel);
}
