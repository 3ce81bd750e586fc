using AgentsSim.Design;

namespace AgentsSim.Regulator.Probing;

/// <summary>
/// Which interventions to try. Its answers depend on the log alone, so a resumed probe goes on as it would have.
/// </summary>
internal interface IProbePlan
{
    /// <summary>The next interventions, or null to end the last episode, which already holds this round's actions.</summary>
    double[]? Next(IReadOnlyList<Episode> episodes, long round);

    /// <summary>Whether the episodes, all ended, are enough.</summary>
    bool IsComplete(IReadOnlyList<Episode> episodes);
}
