using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Phases;

/// <summary>Says how a run stands, and how it ended. Pure.</summary>
public static class Summaries
{
    private const int MostFindingsWarnedOf = 10;

    /// <summary>
    /// A segment is certified only if its design's certificate names all of the run's features, and covers what its events did.
    /// <paramref name="history"/> is absent in a regulator's own process.
    /// </summary>
    public static RunSummary Judged(
        this RunSummary run, IReadOnlyList<ControllerDesign> designs, IReadOnlyList<PlayFeature> features, RegulatorSettings told,
        IGameHistory? history)
    {
        var coverage = new Coverage(told, run.Segments, history);
        ControllerDesign? DesignOf(SegmentSummary? segment) => designs.ElementAtOrDefault((segment?.Design ?? 1) - 1);
        string? WhyNot(SegmentSummary? segment) => DesignOf(segment) is not { } design
            ? NoDesign(run.Policy)
            : design.WhyNotCovered(features) ?? (segment is null ? null : coverage.WhyNot(segment, design));
        SegmentSummary[] segments = [.. run.Segments.Select(segment => WhyNot(segment) is { } reason
            ? segment with { CertifiedFrom = null, WhyNotCertified = reason }
            : segment with { Certified = true, CertifiedFrom = Math.Max(segment.FromRound, segment.CertifiedFrom ?? 0) })];

        string? whyNot = segments is [] ? WhyNot(null) : segments.FirstOrDefault(each => !each.Certified)?.WhyNotCertified;
        return run with
        {
            Certified = whyNot is null,
            WhyNotCertified = whyNot,
            StartCertified = whyNot is null && DesignOf(segments.FirstOrDefault())!.StartCertified,
            Segments = segments,
            Warnings = AdaptAdvice.For(run, told, history) is { } advice ? [.. run.Warnings, advice] : run.Warnings,
        };
    }

    /// <summary>
    /// Not yet judged, and so not certified: the regulator's side does not know what kind of agents it steered.
    /// </summary>
    internal static RunSummary Of(RunState state, RegulatorSetup setup) => new()
    {
        Status = state.Ending!.Value,
        Reason = state.Reason,
        SettledRound = state.Ending == RunStatus.Converged ? state.SteerRounds + 1 - state.Segment.CalmRounds : null,
        FinalError = Finite(state.Segment.Error),
        Policy = setup.Brief.Settings.Policy,
        TotalError = state.Segment.Error is null ? null : Finite(state.TotalError),
        TotalPaid = state.Segment.Error is null ? null : Finite(state.TotalPaid),
        ProbeError = Finite(state.ProbeError),
        ProbePaid = Finite(state.ProbePaid),
        Agents = setup.Agents,
        ProbeRounds = state.ProbeRounds,
        ProbeEpisodes = state.ProbeEpisodes,
        SteerRounds = state.SteerRounds,
        SaturatedRounds = state.SaturatedRounds,
        AgentUpdates = state.AgentUpdates,
        Seconds = state.Seconds,
        Repeatable = setup.Timing.Mode == TimingMode.Rounds,
        Staleness = state.Staleness,
        Redesigns = state.Segment.Claim?.Redesigns ?? 0,
        Segments = state.Segment.Error is null ? [] : [.. state.Segments.Select(Of)],
        Findings = state.Findings,
        LaterProbes = state.LaterProbes,
        Warnings = WarningsSoFar(state),
    };

    internal static IReadOnlyList<string> WarningsSoFar(RunState state) =>
    [
        .. state.Designs.SelectMany(design => design.Warnings).Distinct(),
        .. state.Findings.Take(MostFindingsWarnedOf).Select(finding => finding.Words),
        .. state.LaterProbes.Where(probe => probe.Outcome == ProbeOutcome.Failed).Take(MostFindingsWarnedOf)
            .Select(probe => probe.Words),
        .. state.Segments.Select(segment => segment.Claim?.Remark).OfType<string>().Distinct(),
    ];

    internal static ProgressReport Progress(RunState state) => state.RecordedPhase == Phase.Steer
        ? new($"Steering, error {state.Segment.Error:G2}, round", Math.Max(1, state.SteerRounds))
        : new("Probing, round", Math.Max(1, state.ProbeRounds));

    // With the regulator's own claim, which the verdict may still deny.
    private static SegmentSummary Of(Segment segment) => new()
    {
        FromRound = segment.From,
        Rounds = segment.Rounds,
        SettledRound = segment.IsSettled ? Math.Max(0, segment.Rounds + 1 - segment.CalmRounds) : null,
        FinalError = Finite(segment.Error),
        PrivateEvent = segment.PrivateEvent,
        CertifiedFrom = segment.Claim?.Since ?? 0,
        WhyNotCertified = segment.Claim?.Doubt,
        Design = segment.Claim?.Design,
        ProbedFrom = segment.Claim?.ProbedFrom,
        ProbedUntil = segment.Claim?.ProbedUntil,
        KeptGains = segment.Claim?.KeptGains ?? false,
        Shift = segment.Claim?.Shift,
    };

    private static double? Finite(double? value) => value is { } known && double.IsFinite(known) ? known : null;

    private static string NoDesign(PolicyKind policy) => policy switch
    {
        PolicyKind.Designed => "There is no design.",
        PolicyKind.Caller => "The caller was the regulator, and nothing is known of its controller.",
        _ => $"Policy {Wording.Key(policy)} is a baseline, and has no certificate.",
    };
}
