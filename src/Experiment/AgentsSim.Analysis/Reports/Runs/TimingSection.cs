using AgentsSim.Protocol.Settings;

namespace AgentsSim.Analysis.Reports;

/// <summary>How the agents took their turns, the staleness that was measured, and how long the run took.</summary>
internal static class TimingSection
{
    public static void Add(Page page, SavedRun run, RunSummary summary)
    {
        page.Section("Timing");
        if (run.Scenario is { } scenario)
        {
            page.Paragraph(scenario.Timing.IsLockStep
                ? "Lock step, as in the paper: everyone moves at once and hears at once."
                : scenario.Timing.During == TimingScope.Steering
                    ? "Play departs from the paper’s lock step while steering, but not while probing:"
                    : "Play departs from the paper’s lock step:");
            if (!scenario.Timing.IsLockStep)
                page.List(Departures(scenario.Timing, scenario.Regulator.Sees));
            if (summary is { Policy: Regulator.PolicyKind.Caller, ProbeEpisodes: > 0 })
                page.Paragraph("The caller steered. This page shows its last episode, and counts the earlier ones as probing.");
            if (summary is { Policy: not Regulator.PolicyKind.Caller, Repeatable: true }
                && scenario.Game.Response is not SuppliedResponse)
                page.Paragraph($"This folder’s scenario, with seed {scenario.Seed}, gives the same rounds again, bit for bit.");
        }
        if (summary.Hosting is { } hosting)
            page.Paragraph($"{HostingChoice.InWords(hosting)} The hosting changes the times below, and not the game.");
        string probing = summary.ProbeRounds == 0 ? "Probing" : $"Probing, in {Words.Count(summary.ProbeEpisodes, "episode")}";
        page.Table(
            ["Phase", "Rounds", "Time"],
            [
                [probing, Words.Count(summary.ProbeRounds), Words.Seconds(summary.Seconds.Probe)],
                ["Design", "", Words.Seconds(summary.Seconds.Design)],
                ["Steering", Words.Count(summary.SteerRounds), Words.Seconds(summary.Seconds.Steer)],
            ],
            half: summary.Staleness is not null);
        if (summary.Staleness is { } measured)
        {
            static string[] Row(string label, Staleness age) =>
                [label, Words.Count(age.Count), Words.Seconds(age.Mean), Words.Seconds(age.Max)];
            page.Table(
                ["Measured staleness", "Values acted on", "Mean age", "Greatest age"],
                [Row("Neighbors’ actions", measured.Neighbor), Row("Interventions", measured.Intervention),
                 Row("Observations", measured.Observation)],
                half: true);
        }
    }

    private static IEnumerable<string> Departures(Timing timing, Regulator.Visibility sees)
    {
        if (timing.Mode == TimingMode.Free)
        {
            yield return $"There is no barrier. An agent acts every {timing.Clocks.AgentPeriod.InWords(Words.Seconds)}, " +
                $"and the regulator every {Words.Seconds(timing.Clocks.RegulatorPeriod)}, each by its own clock.";
        }
        if (timing.NeighborDelay.Max > 0)
            yield return $"Neighbors’ actions arrive {Lateness(timing.NeighborDelay)}.";
        if (timing.InterventionDelay.Max > 0)
            yield return $"Interventions arrive {Lateness(timing.InterventionDelay)}.";
        if (timing.ObservationDelay.Max > 0)
        {
            string observer = sees == Regulator.Visibility.Totals ? "The meters and totals take in" : "The regulator sees";
            yield return $"{observer} actions {Lateness(timing.ObservationDelay)}.";
        }
        if (timing.ActivationOrder != ActivationOrder.Chance)
        {
            yield return timing.ActivationOrder == ActivationOrder.RoundRobin
                ? "One agent revises in each round, in turn."
                : "One agent, picked at random, revises in each round.";
        }
        foreach ((TimingModel model, PerAgent values) in timing.PlayedEffects)
            yield return model.Describe(values);
        if (timing.Burst is { } burst)
            yield return $"On each link the losses come in bursts, whose mean length in messages is {Wording.Number(burst)}.";
        if (timing.Outages is { } outages)
        {
            yield return $"While steering, agents go offline in {Words.Count(outages.All.Count, "outage")}. " +
                "They then keep their actions, and neither hear their neighbors nor send to them.";
        }
        if (timing.Every > 1)
            yield return $"While steering, the regulator acts once in {Words.Count(timing.Every, "round")}, and at a new goal.";
        if (timing.Drift is { } drift)
        {
            yield return $"While steering, each d drifts as an AR(1) with persistence {Wording.Number(drift.Persistence)}, " +
                $"by normal steps with a standard deviation of {drift.Sigma.InWords(each => Wording.Number(each))}. " +
                $"All agents share {Wording.Number(100 * drift.Common)}% of a step’s variance. " +
                "Welfare, Nash actions and u* on this page are those of the game without the drift.";
        }
    }

    private static string Lateness(Delay delay) => delay.Min == delay.Max
        ? $"{Words.Count(delay.Max, "round")} late"
        : $"{delay.Min} to {Words.Count(delay.Max, "round")} late, " + delay switch
        {
            { Listed: not null } => "as listed for each agent",
            { Per: DelayDraw.Message } => "drawn for each message",
            { Per: DelayDraw.Link } => "drawn once for each link",
            _ => "drawn once for each agent",
        } + (delay.Latency is { } latency ? $" {Source(latency)}" : "");

    private static string Source(Latency latency)
    {
        string[] numbers = Array.ConvertAll(latency.Parameters, each => Wording.Number(each));
        string source = latency.Kind switch
        {
            LatencyKind.Exponential => $"an exponential distribution with mean {numbers[0]}",
            LatencyKind.Lognormal => $"a lognormal distribution with μ = {numbers[0]} and σ = {numbers[1]}",
            LatencyKind.Pareto => $"a Pareto distribution with scale {numbers[0]} and shape {numbers[1]}",
            _ => $"the values {string.Join(", ", numbers)}",
        };
        string added = latency.Least > 0 ? $", plus {Wording.Number(latency.Least)}" : "";
        return $"from {source}{added}, then rounded{(latency.IsUnbounded ? " and cut off at that longest delay" : "")}";
    }
}
