namespace AgentsSim.Design;

/// <summary>
/// Which interventions to try. Its answers depend on the log alone, so a resumed probe goes on as it would have.
/// </summary>
public interface IProbePlan
{
    /// <summary>The next interventions, or null to end the last episode, which already holds this round's actions.</summary>
    double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round);

    /// <summary>Whether the episodes, all ended, are enough.</summary>
    bool IsComplete(IReadOnlyList<Episode> episodes);
}

/// <summary>The limits of a probe.</summary>
/// <param name="Rounds">How many interventions to issue; chosen to fit when absent.</param>
/// <param name="Low">The lowest intervention, unless the budget is tighter.</param>
/// <param name="High">The highest.</param>
/// <param name="Guard">An episode ends when an action passes this size; chosen to fit when absent.</param>
public sealed record ProbeSettings(int? Rounds = null, double Low = -2, double High = 2, double? Guard = null);
