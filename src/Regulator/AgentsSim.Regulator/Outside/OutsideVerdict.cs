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

    private bool? coversSavedStart;
    private string? doubt;
    private int findingsBeforeDesign;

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

    /// <summary>A new design is about to take over.</summary>
    public void Renew(RunState state) => findingsBeforeDesign = state.Findings.Count;

    public string? WhyNotNow(RunState state) => state.Designs is [.., var design]
        ? design.WhyNotCovered([]) ?? doubt ?? state.Segment.Standing?.Doubt ?? Misfit(state, findingsBeforeDesign)
            ?? (CoversStart(state) ? null : VerdictWords.StartOutside)
        : "There is no design yet.";

    public RunSummary Qualified(RunSummary run, RunState state)
    {
        string? unsteered = state.Segment.Error is null ? "No round was steered." : null;
        if ((run.WhyNotCertified ?? unsteered ?? doubt ?? Misfit(state, 0)) is not { } whyNot)
            return run with { StartCertified = CoversStart(state), Warnings = [.. run.Warnings, Unseen] };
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

    private bool CoversStart(RunState state) =>
        state.Designs.Count == 1 && coversSavedStart is { } covers ? covers : state.Designs[^1].StartCertified;
}
