namespace AgentsSim.Design.Strategies;

/// <summary>How the game, or a bound on it, is got from a log.</summary>
internal enum FitKind { LockStep, DeclaredNetwork, Delays, RandomRevisions, PositiveReadings, Holds, Estimates }

internal enum LawKind
{
    /// <summary>The paper's, with gains between agents.</summary>
    Pi,

    /// <summary>The same, on past rounds too.</summary>
    PiWithMemory,

    /// <summary>An integrator for each agent that stops at the budget.</summary>
    ClampedIntegrator,

    /// <summary>The paper's, for each agent alone.</summary>
    DiagonalPi,
}

/// <summary>What a design can prove of the play that the regulator was told of, if the check on the log succeeds.</summary>
internal enum CertificateKind { None, Papers, ForDelays, MeanSquare, SmallGain }

/// <summary>A row of <see cref="StrategyTable"/>.</summary>
/// <param name="Applies">Whether it may be tried.</param>
/// <param name="Probe">The probe that it calls for; null where it only reads a log that is there anyway.</param>
/// <param name="Fit">What it makes of the log.</param>
/// <param name="Law">The law that it finds gains for.</param>
/// <param name="Certificate">What it can prove.</param>
internal sealed record Strategy(
    Func<Situation, bool> Applies, Func<Situation, ProbeRecipe?> Probe, FitKind Fit, LawKind Law, CertificateKind Certificate)
{
    /// <summary>The code that finds the gains.</summary>
    public IDesignMethod MethodIn(Situation situation) => (Law, Fit) switch
    {
        (LawKind.ClampedIntegrator, _) => new ClampedMethod(Fit, situation),
        (LawKind.DiagonalPi, _) => new EstimatedMethod(situation),
        (LawKind.PiWithMemory, _) => new DelayMethod(situation.DelaysToFit),
        (_, FitKind.DeclaredNetwork) => new SparseMethod(),
        (_, FitKind.RandomRevisions) => new MeanSquareMethod(),
        _ => new LockStepMethod(),
    };
}
