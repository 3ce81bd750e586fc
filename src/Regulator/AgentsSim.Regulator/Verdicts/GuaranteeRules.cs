namespace AgentsSim.Regulator;

/// <summary>The <see cref="Judge"/>'s rules for the guarantee of the self-tuning law: see docs/self-tuning-proof.md.</summary>
internal static class GuaranteeRules
{
    // The game's own features are for its own check.
    private static readonly string[] OfGame =
        [PlayFeature.LinearResponses, PlayFeature.Formula, PlayFeature.MixedSigns, PlayFeature.Bounds];

    // Turns come round, delays are bounded, and a late message never replaces a newer one. A burst ends with a fixed chance at
    // each message, whatever came before. After the last outage, the theorem applies as it does after any other event.
    // The theorem counts time in turns of the meters, however far apart they are.
    private static readonly string[] CoveredAtAnySize =
    [
        Wording.Key(ActivationOrder.RoundRobin), Wording.Key(ActivationOrder.OneAtATime),
        "neighbor_delay", "intervention_delay", "observation_delay",
        "varying_neighbor_delay", "varying_intervention_delay", "varying_observation_delay",
        "long_tailed_neighbor_delay", "long_tailed_intervention_delay", "long_tailed_observation_delay",
        Timing.EveryFeature, Bursts.Feature, Outages.Feature,
    ];

    public static Reason? Against(Claim.RunIsGuaranteed run, Facts facts)
    {
        if (!run.SelfTuning)
            return Reasons.OtherLaw;
        if (facts.Game is not { } game)
            return facts.Outside is null ? Reasons.GameUnknown : Reasons.MarketUnknown;

        Reason? ofTiming = AgainstTiming(facts.Features);
        if (IsDenial(ofTiming))
            return ofTiming;
        bool fromStart = run.ProbeRounds == 0 || facts.Told.Probe.Restarts;
        Reason? ofGame = facts.Told.SteersByPrices ? game.AgainstPrices() : game.AgainstSelfTuning(fromStart);

        // A budget that falls short still leaves a promise, which a doubt about the timing or a stopped run would void.
        Reason? ofRun = run.Status == RunStatus.Diverged ? Reasons.StoppedAsDiverged : ofTiming;
        bool isGameAtFault = IsDenial(ofGame) && ofGame!.Kind != ReasonKind.BudgetTooSmall;
        return isGameAtFault ? ofGame : ofRun ?? ofGame;
    }

    /// <summary>
    /// The timing's part of assumption (A): now and then, with a chance that has a lower bound, every agent revises on recent
    /// news and is seen to. A timing that nobody has thought through is not covered.
    /// </summary>
    public static Reason? AgainstTiming(IEnumerable<PlayFeature> features)
    {
        Reason[] reasons = [.. features.Select(AgainstFeature).OfType<Reason>()];
        return Array.Find(reasons, IsDenial) ?? reasons.FirstOrDefault();
    }

    private static bool IsDenial(Reason? reason) => reason is { Kind: not ReasonKind.Uncheckable };

    private static Reason? AgainstFeature(PlayFeature feature)
    {
        string name = feature.Name;
        if (OfGame.Contains(name) || CoveredAtAnySize.Contains(name))
            return null;
        if (name == TimingModels.Activation.Key)
            return feature.Least > 0 ? null : Reasons.NeverMoves;
        if (name == TimingModels.Inertia.Key)
            return feature.Most < 1 ? null : Reasons.NeverMoves;
        if (name == TimingModels.Loss.Key)
            return feature.Most < 1 ? null : Reasons.NeverHears;
        if (name == TimingModels.Noise.Key || name == TimingModels.GaussianNoise.Key)
            return Reasons.EndlessNoise;
        if (name == Drift.Feature)
            return Reasons.EndlessDrift;
        return name == Wording.Key(TimingMode.Free) ? Reasons.FreeClocks : Reasons.TimingNotChecked(feature.Words);
    }
}
