using AgentsSim.Protocol.Settings;

namespace AgentsSim.Analysis.Reports;

/// <summary>The top of a report: the headline figures, and what the reader must not miss.</summary>
internal static class Overview
{
    public static void Add(Page page, SavedRun run)
    {
        if (run is { IsDesignOnly: true, Design: { } design })
        {
            page.Tiles(Certificate(run, design.Certified, design.StartCertified), Size(run));
            Warn(page, design.Warnings);
            return;
        }
        Outcome outcome = Outcome.Of(run.Summary);
        RunSummary? summary = run.Summary;
        if (summary is null or { Status: RunStatus.Interrupted }
            && Experimenter.WhyNotResumable(run.Folder, run.Scenario) is { } reason)
            outcome = outcome with { Detail = $"Play has not come to its end. {reason}" };
        string when = summary?.SteerRounds switch
        {
            null => "",
            0 => "before any steering",
            int rounds => "after " + Words.Count(rounds, "steering round"),
        };
        int lastEvent = summary?.Segments is [.., var last] ? last.FromRound : 0;
        page.Tiles(
            new("Outcome", outcome.Headline, when, outcome.Tone),
            new(
                lastEvent > 0 ? "Rounds to settle again" : "Rounds to settle",
                summary?.SettledRound - lastEvent is { } settled ? Words.Count(settled) : "–",
                run.Scenario is { } scenario ? "to within " + Words.Number(scenario.Steer.Tolerance) : ""),
            new("Final error", summary?.FinalError is { } error ? Words.Number(error, digits: 2) : "–",
                summary is { ByPrices: true } ? "largest error of a cap" : "largest distance from a target"),
            summary is { SelfTuning: true }
                ? GuaranteeSection.TileOf(summary)
                : Certificate(run, summary?.Certified ?? false, summary?.StartCertified ?? false),
            Size(run));
        if (summary?.Status != RunStatus.Converged)
            page.Notice(outcome.Tone, outcome.Headline + ".", outcome.Detail);
        if (summary is { SecondHalfErrorMean: { } mean, SecondHalfErrorStd: { } deviation })
        {
            page.Paragraph($"Over the second half of steering the error had a mean of {Words.Number(mean, 3)} and a standard " +
                $"deviation of {Words.Number(deviation, 3)}.");
        }
        if (summary?.Repeatable == false)
        {
            page.Notice(Tone.Warning, "Not repeatable.", run.Scenario is { HasRandomMasks: true, Timing.Mode: TimingMode.Rounds }
                ? "The masks came from a random secret, so the same scenario and seed will give other rounds."
                : "The agents and the regulator kept their own clocks, so the same scenario and seed will give other rounds.");
        }

        // What the regulator noticed has its place among the events.
        IEnumerable<string> warnings = summary?.Warnings.Except(summary.Findings.Select(finding => finding.Words)) ?? [];
        Warn(page, [.. run.Scenario?.Warnings ?? [], .. warnings, .. run.Design?.Warnings ?? []]);
    }

    private static Tile Certificate(SavedRun run, bool certified, bool startCertified) => (certified, startCertified) switch
    {
        (false, _) => new("Certificate", "Not certified", "the reason is given below", Tone.Warning),
        (true, false) => new("Certificate", "Certified", "but not from this start", Tone.Warning),
        _ when run.Design is { Decay: < 1 } design =>
            new("Certificate", "Certified", $"decay λ = {Words.Number(design.Decay)} a round", Tone.Good),
        _ => new("Certificate", "Certified", "no rate is promised", Tone.Good),
    };

    private static Tile Size(SavedRun run) => new(
        "Agents", Words.Count(run.Names.Count),
        run.Scenario is { } scenario ? "with " + Words.Count(scenario.Game.Network.Links, "link") : "");

    private static void Warn(Page page, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Distinct())
            page.Notice(Tone.Warning, "Warning.", Words.Sentence(warning));
    }
}
