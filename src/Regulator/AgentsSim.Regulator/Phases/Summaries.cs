using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Phases;

/// <summary>Says how a run stands, and how it ended. Pure.</summary>
public static class Summaries
{
    /// <summary>A run is certified only if the certificate of each of its designs names all of its features.</summary>
    public static RunSummary Judged(
        this RunSummary run, IReadOnlyList<ControllerDesign?> designs, IReadOnlyList<PlayFeature> features)
    {
        string? whyNot = designs.Select(design => design is null ? NoDesign(run.Policy) : design.WhyNotCovered(features))
            .FirstOrDefault(reason => reason is not null);
        return run with
        {
            Certified = whyNot is null,
            WhyNotCertified = whyNot,
            StartCertified = whyNot is null && designs.All(design => design!.StartCertified),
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
        Agents = setup.Agents,
        ProbeRounds = state.ProbeRounds,
        ProbeEpisodes = state.ProbeEpisodes,
        SteerRounds = state.SteerRounds,
        SaturatedRounds = state.SaturatedRounds,
        AgentUpdates = state.AgentUpdates,
        Seconds = state.Seconds,
        Repeatable = setup.Timing.Mode == TimingMode.Rounds,
        Staleness = state.Staleness,
        Warnings = [.. state.Segments.SelectMany(segment => segment.Design?.Warnings ?? []).Distinct()],
    };

    internal static ProgressReport Progress(RunState state, RegulatorSetup setup) => state.Phase == RunPhase.Steer
        ? new($"Steering, error {state.Segment.Error:G2}, round", state.SteerRounds)
        : new("Probing, round", state.ProbeRounds, setup.Brief.Settings.Probe.Rounds ?? 0);

    private static double? Finite(double? value) => value is { } known && double.IsFinite(known) ? known : null;

    private static string NoDesign(PolicyKind policy) => policy == PolicyKind.Designed
        ? "There is no design."
        : $"Policy {Wording.Key(policy)} is a baseline, and has no certificate.";
}
