namespace AgentsSim.Regulator.Policies;

/// <summary>What the regulator does with what it sees. Each observation says which phase the run is in.</summary>
internal interface IPolicy
{
    /// <summary>The probe so far. An episode that is still open has as many interventions as actions.</summary>
    IReadOnlyList<Episode> Probe { get; }

    SteeringNotes? Notes => null;

    /// <summary>With <see cref="Probe"/> and <see cref="Notes"/>, all that a resumed policy needs to carry on.</summary>
    double[]? SaveState();

    /// <summary>Takes in a round. Answers it, or asks for another phase first.</summary>
    Decision Decide(Observation seen);

    /// <summary>Answers the last round of steering, once the run is in the phase that the policy asked for.</summary>
    Decision Answer(RunPhase phase) => throw new InvalidOperationException("This policy has left no round unanswered.");

    /// <summary>Called in the phases of design. It runs on a thread of its own, and may take long.</summary>
    DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel);
}
