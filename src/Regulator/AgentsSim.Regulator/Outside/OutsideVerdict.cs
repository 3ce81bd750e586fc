namespace AgentsSim.Regulator;

/// <summary>
/// What may be claimed of a market that is known only by its log. Nobody can say what happened to it, so any round that the
/// model did not predict ends the claim.
/// </summary>
internal sealed class OutsideVerdict(SavedDesign? saved)
{
    private const string Unseen =
        "The market is outside AgentsSim. That it is linear, and keeps to the certificate's timing, is known only as far as " +
        "the logged rounds show.";

    private const string NotMadeForTarget =
        "The gains were kept for the new target, and the log does not show that their certificate covers it.";

    private bool? coversSavedStart;
    private string? doubt;
    private int findingsBeforeDesign;
    private long firstRowOfProbe;

    /// <summary>A saved design was made elsewhere, and for another start.</summary>
    public void Begin(double[] start)
    {
        if (saved is not { Design: { Certified: true } design })
            return;
        Prediction? prediction = Prediction.Of(design, saved.Log, timing: []);
        coversSavedStart = prediction?.CoversStart(start) ?? false;
        if (design.Timing.HasDelay)
            doubt = "The certificate for delays needs steering to start from rest, which cannot be checked of this market.";
        else if (prediction is null)
            doubt = "The saved design predicts no single round, so nothing shows that this market is the one of its log.";
    }

    /// <summary>A new design is about to take over. Only one from a new probe makes up for rounds that did not fit.</summary>
    public void Renew(RunState state, DesignOrigin? origin)
    {
        if (origin is null || origin.FirstRow == firstRowOfProbe)
            return;
        firstRowOfProbe = origin.FirstRow;
        findingsBeforeDesign = state.Findings.Count;
    }

    public string? WhyNotNow(RunState state)
    {
        if (state.Designs is not [.., var design])
            return "There is no design yet.";
        return design.WhyNotCovered([]) ?? doubt ?? state.Segment.Claim?.Doubt ?? Misfit(state, findingsBeforeDesign)
            ?? WhyNotKeptGains(state, state.Segment)
            ?? (CoversStart(state, state.Designs.Count) ? null : VerdictWords.StartOutside);
    }

    public RunSummary Qualified(RunSummary run, RunState state)
    {
        string? unsteered = state.Segment.Error is null ? "No round was steered." : null;
        string? kept = state.Segments.Select(segment => WhyNotKeptGains(state, segment)).OfType<string>().FirstOrDefault();
        if ((kept ?? run.WhyNotCertified ?? unsteered ?? doubt ?? Misfit(state, 0)) is not { } whyNot)
        {
            bool coversStart = CoversStart(state, state.Segments[0].Claim?.Design ?? 1);
            return run with { StartCertified = coversStart, Warnings = [.. run.Warnings, Unseen] };
        }
        SegmentSummary Denied(SegmentSummary segment) =>
            segment with { Certified = false, CertifiedFrom = null, WhyNotCertified = whyNot };
        return run with
        {
            Certified = false,
            StartCertified = false,
            WhyNotCertified = whyNot,
            Segments = [.. run.Segments.Select(Denied)],
        };
    }

    private static string? Misfit(RunState state, int past) => state.Findings.ElementAtOrDefault(past) is { } finding
        ? $"{finding.Sighting}, so the market is not as it was logged."
        : null;

    // Diagonal gains suit any target whose u* the budget holds, which only the true game would show.
    private static string? WhyNotKeptGains(RunState state, Segment segment)
    {
        if (segment.Claim is not { KeptGains: true } claim)
            return null;
        ControllerDesign design = state.Designs[claim.Design - 1];
        return design is { Method: DesignMethod.Diagonal, Budget: null } ? null : claim.Doubt ?? NotMadeForTarget;
    }

    private bool CoversStart(RunState state, int design) =>
        design == 1 && coversSavedStart is { } covers ? covers : state.Designs[design - 1].StartCertified;
}
