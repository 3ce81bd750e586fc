using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;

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
                page.List(Departures(scenario.Timing));
            if (summary.Repeatable)
                page.Paragraph($"This folder’s scenario, with seed {scenario.Seed}, gives the same rounds again, bit for bit.");
        }
        page.Table(
            ["Phase", "Rounds", "Time"],
            [
                [$"Probing, in {Words.Count(summary.ProbeEpisodes, "episode")}", Words.Count(summary.ProbeRounds),
                 Words.Seconds(summary.Seconds.Probe)],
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

    private static IEnumerable<string> Departures(Timing timing)
    {
        if (timing.Mode == TimingMode.Free)
        {
            yield return $"There is no barrier. An agent acts every {Range(timing.Clocks.AgentPeriod, Words.Seconds)}, " +
                $"and the regulator every {Words.Seconds(timing.Clocks.RegulatorPeriod)}, each by its own clock.";
        }
        if (timing.NeighborDelay.Max > 0)
            yield return $"Neighbors’ actions arrive {Lateness(timing.NeighborDelay)}.";
        if (timing.InterventionDelay.Max > 0)
            yield return $"Interventions arrive {Lateness(timing.InterventionDelay)}.";
        if (timing.ObservationDelay.Max > 0)
            yield return $"The regulator sees actions {Lateness(timing.ObservationDelay)}.";
        if (!timing.EveryoneRevises)
        {
            yield return timing.ActivationOrder switch
            {
                ActivationOrder.RoundRobin => "One agent revises in each round, in turn.",
                ActivationOrder.OneAtATime => "One agent, picked at random, revises in each round.",
                _ => $"An agent revises in {Range(timing.Activation, Words.Percent)} of the rounds.",
            };
        }
        if (!timing.Loss.AllEqual(0))
            yield return $"{Range(timing.Loss, Words.Percent)} of neighbors’ messages are lost.";
        if (!timing.Inertia.AllEqual(0))
            yield return $"An agent keeps {Range(timing.Inertia, Words.Percent)} of its old action when it revises.";
        if (!timing.Noise.AllEqual(0))
            yield return $"A best response is off by up to {Range(timing.Noise, bound => Words.Number(bound))}.";
    }

    private static string Lateness(Delay delay) => delay.Min == delay.Max
        ? $"{Words.Count(delay.Max, "round")} late"
        : $"{delay.Min} to {Words.Count(delay.Max, "round")} late, " + delay switch
        {
            { Listed: not null } => "as listed for each agent",
            { Per: DelayDraw.Message } => "drawn for each message",
            { Per: DelayDraw.Link } => "drawn once for each link",
            _ => "drawn once for each agent",
        };

    private static string Range(PerAgent values, Func<double, string> words) =>
        values.AllEqual(values[0]) ? words(values[0]) : $"{words(values.Values.Min())} to {words(values.Values.Max())}";
}
