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
        string? whyNot = design is null ? "There is no design." : design.WhyNotCovered([.. Features(setup.Timing)]);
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

    private static IEnumerable<PlayFeature> Features(Timing timing)
    {
        PlayFeature Feature(string name, string words, double least = 0, double most = 0) =>
            new(name, words) { Least = least, Most = most, OnlyWhileSteering = timing.During == TimingScope.Steering };
        if (timing.Mode == TimingMode.Free)
            yield return Feature("free", "free clocks");
        if (!timing.EveryoneRevises)
            yield return Feature("activation", "partial activation");
        if (!timing.Loss.AllEqual(0))
            yield return Feature("loss", "message loss");
        if (!timing.Inertia.AllEqual(0))
            yield return Feature("inertia", "inertia");
        if (!timing.Noise.AllEqual(0))
            yield return Feature("noise", "noise", most: timing.Noise.Values.Max());
        (string, Delay)[] delays =
            [("neighbor", timing.NeighborDelay), ("intervention", timing.InterventionDelay), ("observation", timing.ObservationDelay)];
        foreach ((string kind, Delay delay) in delays.Where(each => each.Item2.Max > 0))
            yield return Feature($"{(delay.IsConstant ? "" : "varying_")}{kind}_delay", $"{kind} delays", delay.Min, delay.Max);
    }
}
