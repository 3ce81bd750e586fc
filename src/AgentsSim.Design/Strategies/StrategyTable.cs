namespace AgentsSim.Design.Strategies;

/// <summary>
/// Every way from play to gains, the most wanted first. The rows that apply decide both the probe and the design: a row that
/// fails leads to the next, and a probe is played only if those before it have not served.
/// </summary>
internal static class StrategyTable
{
    public static IReadOnlyList<Strategy> Rows { get; } =
    [
        // The paper's timing, or a dense design that the user asked for.
        new(
            Applies: s => s.TakesLockStep && s.UsesNetwork,
            Probe: _ => ProbeRecipe.OnNetwork,
            FitKind.DeclaredNetwork, LawKind.Pi, CertificateKind.Papers),
        new(
            Applies: s => s.TakesLockStep && !s.UsesNetwork,
            Probe: _ => ProbeRecipe.Random(maxDelay: 0),
            FitKind.LockStep, LawKind.Pi, CertificateKind.Papers),
        new(
            Applies: s => s.AsksForDelays,
            Probe: DenseProbe,
            FitKind.Delays, LawKind.PiWithMemory, CertificateKind.ForDelays),

        // Diagonal gains bear any timing from any start, but need a bound below 1 on the coupling.
        new(
            Applies: s => s.TriesDiagonal && !s.IsProbeDisturbed,
            Probe: s => s.PlaysPositiveProbes ? ProbeRecipe.Positive : null,
            FitKind.PositiveReadings, LawKind.ClampedIntegrator, CertificateKind.SmallGain),
        new(
            Applies: s => s.TriesDiagonal && s.IsProbeDisturbed,
            Probe: s => s.SuitsHolds ? ProbeRecipe.Holds(mayGiveUp: s.DelaysShowExactly) : null,
            FitKind.Holds, LawKind.ClampedIntegrator, CertificateKind.SmallGain),
        new(
            Applies: s => s.TriesDiagonal && (s.SuitsHolds || !s.IsProbeDisturbed || !s.HasDenseFallback),
            Probe: ProbeForCouplingFit,
            FitKind.LockStep, LawKind.ClampedIntegrator, CertificateKind.SmallGain),
        new(
            Applies: s => s.DelaysShowExactly && s.SuitsHolds,
            Probe: DenseProbe,
            FitKind.Delays, LawKind.ClampedIntegrator, CertificateKind.SmallGain),

        // A user's own log of holds, whose single rounds fit no game.
        new(
            Applies: s => s.AsksForDiagonal && !s.IsProbeDisturbed,
            Probe: _ => null,
            FitKind.Holds, LawKind.ClampedIntegrator, CertificateKind.SmallGain),

        // Dense gains take any coupling, but only small games and few kinds of timing.
        new(
            Applies: s => s.HasDenseFallback && s.Options is { Timing.Chances: not null, Bounds: null },
            Probe: DenseProbe,
            FitKind.RandomRevisions, LawKind.Pi, CertificateKind.MeanSquare),
        new(
            Applies: s => s.FallsBackOnDelays && s.Options.Timing!.HasConstantDelaysInLog,
            Probe: DenseProbe,
            FitKind.Delays, LawKind.PiWithMemory, CertificateKind.ForDelays),
        new(
            Applies: s => s.FallsBackOnLockStep && s.Options.Timing!.IsThePapers,
            Probe: DenseProbe,
            FitKind.LockStep, LawKind.Pi, CertificateKind.Papers),

        // Gains that prove nothing of this timing.
        new(
            Applies: s => s.FallsBackOnDelays && !s.Options.Timing!.HasConstantDelaysInLog,
            Probe: DenseProbe,
            FitKind.Delays, LawKind.PiWithMemory, CertificateKind.None),
        new(
            Applies: s => s.FallsBackOnLockStep && !s.Options.Timing!.IsThePapers,
            Probe: DenseProbe,
            FitKind.LockStep, LawKind.Pi, CertificateKind.None),
        new(
            Applies: s => s.TriesDiagonal && !s.HasDenseFallback,
            Probe: s => s.PlaysPositiveProbes && s.FitsAfterVoidProbes ? null : ProbeRecipe.Short,
            FitKind.Estimates, LawKind.DiagonalPi, CertificateKind.None),
    ];

    private static ProbeRecipe DenseProbe(Situation situation) => ProbeRecipe.Random(situation.DelaysToFit);

    // It is shared with the dense rows, unless a shorter one can come first.
    private static ProbeRecipe? ProbeForCouplingFit(Situation situation)
    {
        if (!situation.FitsCouplingFirst && !(situation.PlaysPositiveProbes && situation.FitsAfterVoidProbes))
            return null;
        bool isShared = situation.HasDenseFallback && (situation.HasAskedLength || !situation.FitsCouplingFirst);
        return isShared ? DenseProbe(situation) : ProbeRecipe.Random(situation.Options.MaxDelay);
    }
}
