namespace AgentsSim.Design.Strategies;

/// <summary>
/// Diagonal gains shrink with the room that the coupling leaves below 1, and with the delay. Where that makes them slow, a dense
/// design may be certified for the same play and settle far sooner.
/// </summary>
internal static class Settling
{
    // Gains that may take longer than this are worth a second probe.
    private const double SlowRounds = 2000;

    // The error falls to a millionth in this many time constants.
    private const double TimeConstants = 14;

    /// <summary>An estimate for diagonal gains: an eigenvalue μ of the coupling leaves a mode that fades by κ/(1 − μ).</summary>
    public static double RoundsOf(double leastKappa, double radius) => TimeConstants * (1 + radius) / leastKappa;

    /// <summary>Whether a dense design is worth making beside diagonal gains that are expected to take this long.</summary>
    public static bool CallsForDense(double rounds, Situation situation) =>
        rounds > SlowRounds && situation is { HasDenseFallback: true, Agents: <= Situation.SmallGame }
        && situation.Options.Timing is { HasConstantDelaysInLog: true } or { Chances: not null };

    /// <summary>A certificate counts for more than speed.</summary>
    public static bool PrefersDense(
        ControllerDesign dense, CertificateKind sought, ControllerDesign diagonal, double diagonalRounds)
    {
        if (!diagonal.Certified)
            return true;
        bool coversTiming =
            sought == CertificateKind.MeanSquare || (sought == CertificateKind.ForDelays && dense.Timing.HasDelay);
        return dense.StartCertified && coversTiming && dense.Decay < Math.Exp(-TimeConstants / diagonalRounds);
    }
}
