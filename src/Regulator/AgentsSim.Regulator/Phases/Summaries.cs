using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Prices;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Phases;

/// <summary>Says how a run stands, and how it ended. Pure.</summary>
internal static class Summaries
{
    private const int MostFindingsWarnedOf = 10;

    /// <summary>
    /// Not yet judged, and so not certified: the regulator's side does not know what kind of agents it steered.
    /// </summary>
    public static RunSummary Of(RunState state, RegulatorSetup setup)
    {
        RunSummary withCaps = CapEnding.AddTo(OfPlay(state, setup), ShadowPrices.In(state, state.SteerRounds - 1), setup);
        return GoalSummary.AddTo(withCaps, state, setup);
    }

    private static RunSummary OfPlay(RunState state, RegulatorSetup setup) => new()
    {
        Status = state.Ending!.Value,
        Reason = state.Reason,
        SettledRound = state.Ending == RunStatus.Converged ? state.SteerRounds + 1 - state.Segment.CalmRounds : null,
        FinalError = Finite(state.Segment.Error),
        SecondHalfErrorMean = Finite(WholeSecondHalf(state, setup)?.Mean),
        SecondHalfErrorStd = Finite(WholeSecondHalf(state, setup)?.StandardDeviation),
        Policy = setup.Brief.Settings.Policy,
        SelfTuning = state.SelfTunes(setup.Brief.Settings),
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

    public static IReadOnlyList<string> WarningsSoFar(RunState state) =>
    [
        .. state.Designs.SelectMany(design => design.Warnings).Distinct(),
        .. state.Findings.Take(MostFindingsWarnedOf).Select(finding => finding.Words),
        .. state.LaterProbes.Where(probe => probe.Outcome == ProbeOutcome.Failed).Take(MostFindingsWarnedOf)
            .Select(probe => probe.Words),
        .. state.Segments.Select(segment => segment.Claim?.Remark).OfType<string>().Distinct(),
    ];

    public static ProgressReport Progress(RunState state) => state.RecordedPhase == Phase.Steer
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
        WhyNotCertified = segment.Claim?.Doubt?.Words,
        WhyNotCertifiedKind = segment.Claim?.Doubt?.Kind,
        Design = segment.Claim?.Design,
        ProbedFrom = segment.Claim?.ProbedFrom,
        ProbedUntil = segment.Claim?.ProbedUntil,
        KeptGains = segment.Claim?.KeptGains ?? false,
        Shift = segment.Claim?.Shift,
    };

    private static SecondHalf? WholeSecondHalf(RunState state, RegulatorSetup setup)
    {
        bool ranOut = state.Ending == RunStatus.NotConverged && state.SteerRounds == setup.Steer.Rounds;
        return ranOut && state.SecondHalf.Covers(setup.Steer.Rounds) ? state.SecondHalf : null;
    }

    private static double? Finite(double? value) => value is { } known && double.IsFinite(known) ? known : null;
}
