namespace AgentsSim.Regulator.Policies;

/// <summary>What the regulator does with what it sees. Each observation says which phase the run is in.</summary>
internal interface IPolicy
{
    /// <summary>The probe so far. An episode that is still open has as many interventions as actions.</summary>
    IReadOnlyList<Episode> Probe { get; }

    SteeringNotes? Notes => null;

    /// <summary>With <see cref="Probe"/> and <see cref="Notes"/>, all that a resumed policy needs to carry on.</summary>
    double[]? SaveState();

    Decision Decide(Observation seen);

    /// <summary>Answers a complete probe or a deferred decision. It runs on a thread of its own, and may take long.</summary>
    DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel);
}
