namespace AgentsSim.Regulator;

/// <summary>Writes the <see cref="Judge"/>'s verdict into a run's summary. It decides nothing.</summary>
internal static class JudgedSummary
{
    public static RunSummary Of(RunSummary run, IReadOnlyList<ControllerDesign> designs, Facts facts)
    {
        Judgment judgment = Judge.Decide(new Claim.RunIsCertified(run.Policy, designs, run.Segments), facts);
        Judgment guarantee = Judge.Decide(new Claim.RunIsGuaranteed(run.SelfTuning, run.Status, run.ProbeRounds), facts);
        List<string> warnings = [.. run.Warnings];
        if (AdaptAdvice.For(run, facts.Told, facts.History) is { } advice)
            warnings.Add(advice);
        if (judgment.Holds && facts.Outside is not null)
            warnings.Add(VerdictWords.KnownOnlyByLog);
        return run with
        {
            Certified = judgment.Holds,
            WhyNotCertified = judgment.Against?.Words,
            WhyNotCertifiedKind = judgment.Against?.Kind,
            StartCertified = judgment.CoversStart,
            Guaranteed = guarantee.Against?.Kind == ReasonKind.Uncheckable ? null : guarantee.Holds,
            WhyNotGuaranteed = guarantee.Against?.Words,
            WhyNotGuaranteedKind = guarantee.Against?.Kind,
            Segments = [.. run.Segments.Zip(judgment.AgainstSegments, Of)],
            Warnings = warnings,
        };
    }

    private static SegmentSummary Of(SegmentSummary segment, Reason? against) => segment with
    {
        Certified = against is null,
        CertifiedFrom = against is null ? Math.Max(segment.FromRound, segment.CertifiedFrom ?? 0) : null,
        WhyNotCertified = against?.Words,
        WhyNotCertifiedKind = against?.Kind,
    };
}
