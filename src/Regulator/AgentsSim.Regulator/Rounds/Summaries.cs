using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Rounds;

/// <summary>Says how a run stands, and how it ended. Pure.</summary>
internal static class Summaries
{
    public static RunSummary Of(RunState state, RegulatorSetup setup, ControllerDesign? design)
    {
        string? whyNot = design is null ? "There is no design." : WhyNotCertified(design, setup.Timing);
        bool startCertified = whyNot is null && design!.StartCertified;
        return new()
        {
            Status = state.Ending!.Value,
            Reason = state.Reason,
            SettledRound = state.Ending == RunStatus.Converged ? state.SteerRounds + 1 - state.CalmRounds : null,
            FinalError = state.Error is { } error && double.IsFinite(error) ? error : null,
            Certified = whyNot is null,
            WhyNotCertified = whyNot,
            StartCertified = startCertified,
            Agents = setup.Agents,
            ProbeRounds = state.ProbeRounds,
            ProbeEpisodes = state.ProbeEpisodes,
            SteerRounds = state.SteerRounds,
            SaturatedRounds = state.SaturatedRounds,
            AgentUpdates = state.AgentUpdates,
            Seconds = state.Seconds,
            Repeatable = setup.Timing.Mode == TimingMode.Rounds,
            Staleness = state.Staleness,
            Warnings = design?.Warnings ?? [],
        };
    }

    public static ProgressReport Progress(RunState state, RegulatorSetup setup) => state.Stage == Stage.Steer
        ? new($"Steering, error {state.Error:G2}, round", state.SteerRounds)
        : new("Probing, round", state.ProbeRounds, setup.Brief.Settings.Probe.Rounds ?? 0);

    public static RunState AddTime(RunState state, Stage stage, TimeSpan spent) => state with
    {
        Seconds = stage switch
        {
            Stage.Probe => state.Seconds with { Probe = state.Seconds.Probe + spent.TotalSeconds },
            Stage.Design => state.Seconds with { Design = state.Seconds.Design + spent.TotalSeconds },
            _ => state.Seconds with { Steer = state.Seconds.Steer + spent.TotalSeconds },
        },
    };

    // A certificate is about the timing that its log showed, which need not be the timing that steering met.
    private static string? WhyNotCertified(ControllerDesign design, Timing timing) =>
        design.Certified ? design.Timing.WhyNotCovered(Played(timing), design.NoiseBound) : design.WhyNotCertified;

    private static PlayTiming Played(Timing timing) => new()
    {
        Irregular = Irregularity(timing),
        NeighborDelay = new(timing.NeighborDelay.Min, timing.NeighborDelay.Max),
        InterventionDelay = new(timing.InterventionDelay.Min, timing.InterventionDelay.Max),
        ObservationDelay = new(timing.ObservationDelay.Min, timing.ObservationDelay.Max),
        Inertia = !timing.Inertia.AllEqual(0),
        Noise = timing.Noise.Values.Max(),
        ProbedInLockStep = timing.During == TimingScope.Steering,
    };

    private static string? Irregularity(Timing timing) => timing switch
    {
        { Mode: TimingMode.Free } => "free clocks",
        { EveryoneRevises: false } => "partial activation",
        _ when !timing.Loss.AllEqual(0) => "message loss",
        { NeighborDelay.IsConstant: true, InterventionDelay.IsConstant: true, ObservationDelay.IsConstant: true } => null,
        _ => "delays drawn per message",
    };
}
