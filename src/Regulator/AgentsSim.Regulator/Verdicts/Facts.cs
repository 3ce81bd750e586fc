namespace AgentsSim.Regulator;

/// <summary>
/// What is known of a run, to hold a <see cref="Claim"/> against. The experimenter knows the true game. A regulator's own
/// process has only its brief and its nodes' word, and of a caller's market there are only the rounds.
/// </summary>
/// <param name="Features">What is known of the agents and the timing. The judge sees timing in no other form.</param>
/// <param name="Told">The regulator's settings, with every target and budget of the run.</param>
public sealed record Facts(IReadOnlyList<PlayFeature> Features, RegulatorSettings Told)
{
    /// <summary>What the private events did. Without it, nothing that depends on them is certified.</summary>
    public IGameHistory? History { get; init; }

    /// <summary>Only the experimenter has it. Without it, a guarantee is neither given nor denied.</summary>
    public ITrueGame? Game { get; init; }

    /// <summary>Null unless the market is a caller's.</summary>
    public OutsideEvidence? Outside { get; init; }
}

/// <summary>
/// What the regulator saw of a caller's market: the rounds that its model did not predict, and how a saved design suits the
/// market, if steering began with a certified one.
/// </summary>
public sealed record OutsideEvidence(IReadOnlyList<ModelFinding> Findings, SavedDesignFit? Saved);

/// <summary>What can be checked of a design that was made elsewhere, and for another start.</summary>
public sealed record SavedDesignFit(bool HasDelay, bool PredictsRounds, bool CoversStart)
{
    /// <summary>Null if the design claims nothing.</summary>
    public static SavedDesignFit? Of(SavedDesign? saved, double[] start)
    {
        if (saved is not { Design.Certified: true })
            return null;
        Prediction? prediction = Prediction.Of(saved.Design, saved.Log, timing: []);
        return new(saved.Design.Timing.HasDelay, prediction is not null, prediction?.CoversStart(start) ?? false);
    }
}
