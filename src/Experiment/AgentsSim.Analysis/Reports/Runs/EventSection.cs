using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Reports;

/// <summary>What happened while steering, how each segment ended, and what the regulator noticed.</summary>
internal static class EventSection
{
    private const int MostRows = 200;
    private const int MostReasons = 10;

    public static void Add(Page page, SavedRun run)
    {
        if (run.Summary is not { Segments: [_, ..] segments } summary || run.Timeline.Events.Count + summary.Findings.Count == 0)
            return;
        Dictionary<int, string> happened = run.Timeline.Events.ToDictionary(mark => mark.Round, mark => mark.Words);

        // The self-tuning law has no designs, and its one verdict is on the last segment.
        string[] IfDesigned(string cell) => summary.SelfTuning ? [] : [cell];
        string[] Row(SegmentSummary segment) =>
        [
            Words.Short(happened.GetValueOrDefault(segment.FromRound, "the start of steering"), 200),
            .. IfDesigned(VerdictWords.InBrief(segment)), Words.Count(segment.FromRound),
            segment.SettledRound is { } settled ? Words.Count(settled) : "–",
            segment.FinalError is { } error ? Words.Number(error, digits: 2) : "–",
            .. IfDesigned(segment.Design is { } design ? Words.Count(design) : "–"),
        ];
        string some = segments.Count > MostRows ? $" The first {MostRows} are listed; summary.json has all." : "";
        page.Section("Events")
            .Paragraph("A segment runs from one event to the next. The regulator is told of new targets, budgets and caps. " +
                $"Of any other event, its process learns only when it happened.{some}")
            .Table(
                ["Segment", .. IfDesigned("Certified"), "From round", "Rounds to settle", "Final error", .. IfDesigned("Design")],
                segments.Take(MostRows).Select(Row), textColumns: summary.SelfTuning ? 1 : 2);
        IEnumerable<SegmentSummary> denials =
            segments.Where(each => !each.Certified && !summary.SelfTuning).DistinctBy(each => each.WhyNotCertified);
        foreach (SegmentSummary denied in denials.Take(MostReasons))
            page.Notice(Tone.Warning, $"Not certified from round {denied.FromRound}.", denied.WhyNotCertified ?? "");
        if (summary.Findings.Count > 0)
            page.Heading("What the regulator noticed").List(summary.Findings.Take(MostRows).Select(finding => finding.Words));
        if (summary.LaterProbes.Count > 0)
            page.Heading("Probes while steering").List(summary.LaterProbes.Take(MostRows).Select(probe => probe.Words));
    }
}
