namespace AgentsSim.Design;

/// <summary>
/// The largest constant delay of each kind, in rounds, up to which the loop stays stable near the target when that kind
/// alone is lengthened, equally on all links, from what the log showed.
/// Margins are worked out on the fitted game and are no part of a certificate.
/// </summary>
/// <param name="NeighborDelay">In the neighbors' actions.</param>
/// <param name="InterventionDelay">In the interventions.</param>
/// <param name="ObservationDelay">In what the regulator sees.</param>
/// <param name="NeighborAtLeast">The search ended before the loop broke, so longer neighbor delays may be tolerated too.</param>
/// <param name="RegulatorAtLeast">The same for the other two, which lengthen one and the same loop.</param>
public sealed record DelayMargins(
    int NeighborDelay, int InterventionDelay, int ObservationDelay, bool NeighborAtLeast = false, bool RegulatorAtLeast = false)
{
    /// <summary>The margins, in words.</summary>
    public string Description =>
        $"neighbors {NeighborDelay}{(NeighborAtLeast ? " or more" : "")}, interventions {InterventionDelay}{Beyond}, " +
        $"observations {ObservationDelay}{Beyond}";

    private string Beyond => RegulatorAtLeast ? " or more" : "";
}
