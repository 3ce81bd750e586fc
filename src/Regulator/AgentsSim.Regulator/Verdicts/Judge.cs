namespace AgentsSim.Regulator;

/// <summary>
/// Gives every verdict on play, by holding a claim against the facts. The order of the checks decides which reason the user
/// hears. Pure.
/// </summary>
public static class Judge
{
    public static Judgment Decide(Claim claim, Facts facts) => claim switch
    {
        Claim.RunIsCertified run => OnRun(run, facts),
        Claim.RoundIsCertified round => OnRound(round, facts),
        Claim.RunIsGuaranteed run => new(GuaranteeRules.Against(run, facts)),
        _ => throw new ArgumentException($"The judge has no rules for {claim.GetType().Name}.", nameof(claim)),
    };

    /// <summary>Why a regulator with this policy has no design.</summary>
    internal static Reason WithoutDesign(PolicyKind policy) => policy switch
    {
        PolicyKind.Designed => Reasons.NoDesign,
        PolicyKind.Caller => Reasons.CallersPolicy,
        PolicyKind.SelfTuning => Reasons.SelfTuning,
        _ => Reasons.Baseline(Wording.Key(policy)),
    };

    private static Judgment OnRun(Claim.RunIsCertified run, Facts facts)
    {
        var events = new EventRules(facts, run.Segments);
        Reason?[] ofSegments = [.. run.Segments.Select(segment => AgainstSegment(segment, run, facts, events))];
        Reason? against = run.Segments is []
            ? AgainstDesign(number: 1, run, facts)
            : ofSegments.FirstOrDefault(reason => reason is not null);

        if (facts.Outside is { } market)
        {
            against ??= AgainstOutsideRun(run, market);

            // Nobody can say when a caller's market stopped being the logged one, so no segment keeps its certificate.
            Array.Fill(ofSegments, against);
        }

        int firstDesign = run.Segments is [var first, ..] ? first.Design ?? 1 : 1;
        return new(against)
        {
            AgainstSegments = ofSegments,
            CoversStart = against is null && CoversStart(run.Designs, firstDesign, facts),
        };
    }

    private static Reason? AgainstSegment(SegmentSummary segment, Claim.RunIsCertified run, Facts facts, EventRules events)
    {
        int number = segment.Design ?? 1;
        return AgainstDesign(number, run, facts) ?? events.Against(segment, run.Designs[number - 1]);
    }

    private static Reason? AgainstDesign(int number, Claim.RunIsCertified run, Facts facts) =>
        number <= run.Designs.Count ? run.Designs[number - 1].ReasonNotCovered(facts.Features) : WithoutDesign(run.Policy);

    private static Reason? AgainstOutsideRun(Claim.RunIsCertified run, OutsideEvidence market) => run.Segments is []
        ? Reasons.NotSteered
        : AgainstSavedDesign(market) ?? FirstMisfit(market, afterRound: Steering.NotYet);

    private static Judgment OnRound(Claim.RoundIsCertified round, Facts facts)
    {
        OutsideEvidence market = facts.Outside
            ?? throw new ArgumentException("Single rounds are judged only in a caller's market.", nameof(facts));
        if (round.Designs is not [.., var design])
            return new(facts.Told.Policy == PolicyKind.SelfTuning ? Reasons.SelfTuning : Reasons.NoDesignYet);

        // Only a design from a new probe makes up for the rounds that did not fit before that probe.
        SteeringClaim steering = round.Steering;
        Reason? against = design.ReasonNotCovered(facts.Features)
            ?? AgainstSavedDesign(market)
            ?? steering.Doubt
            ?? FirstMisfit(market, afterRound: steering.ProbedFrom ?? Steering.NotYet)
            ?? (steering.KeptGains ? EventRules.AgainstGainsKeptOutside(design) : null);
        if (against is not null)
            return new(against);
        return CoversStart(round.Designs, round.Designs.Count, facts)
            ? new(Against: null) { CoversStart = true }
            : new(Reasons.StartOutside);
    }

    private static Reason? AgainstSavedDesign(OutsideEvidence market) => market.Saved switch
    {
        { HasDelay: true } => Reasons.RestUnknown,
        { PredictsRounds: false } => Reasons.NoPrediction,
        _ => null,
    };

    // In our own market a misfit may be a shift in d, which the experimenter can confirm. In a caller's it could be anything.
    private static Reason? FirstMisfit(OutsideEvidence market, int afterRound)
    {
        ModelFinding? misfit = market.Findings.FirstOrDefault(finding => finding.Round > afterRound);
        return misfit is null ? null : Reasons.MarketNotAsLogged(misfit.Sighting);
    }

    // A saved design is the first, and its own mark speaks of another start.
    private static bool CoversStart(IReadOnlyList<ControllerDesign> designs, int number, Facts facts) =>
        number == 1 && facts.Outside?.Saved is { } saved ? saved.CoversStart : designs[number - 1].StartCertified;
}
