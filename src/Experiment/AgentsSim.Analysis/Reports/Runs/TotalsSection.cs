using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>All that a regulator which sees only totals learned of the agents.</summary>
internal static class TotalsSection
{
    // A chart is no wider than this in pixels.
    private const int MostPoints = 1000;

    public static void Add(Page page, SavedRun run)
    {
        string caps = run.Regulator.Caps.Count > 0 ? " the total of each cap," : "";
        string count = run.Regulator.SteersByPrices ? "" : " how many agents were unsettled,";
        string rest = run.Scenario is null
            ? "The agents' actions and interventions stayed on their nodes."
            : "Everything else on this page comes from the nodes, and did not pass through the regulator.";
        page.Section("What the regulator saw").Paragraph(
            $"The regulator saw only totals. In each round it added up masked shares, and so learned{caps}{count} and the " +
            "yes-or-no notices that tell it when to stop. Its brief lists them, regulator/log.csv has the totals, and " +
            $"regulator/shares.csv has the shares as they arrived. {rest}");
        if (run.Regulator.SteersByPrices || Counts(run) is not [_, _, ..] counts)
            return;

        int stride = 1 + (counts.Count / MostPoints);
        IEnumerable<DataPoint> points = counts.Select((count, round) => new DataPoint(round, count))
            .Where((_, round) => round % stride == 0 || round == counts.Count - 1);
        var agents = new Scale("agents") { Whole = true, Min = 0 };
        Chart chart = SectionMarks.OverRounds("unsettled", "Unsettled agents", "steering", agents);
        page.Figure(
            run.Timeline.Mark(chart, counts.Count - 1).Line(null, points, Palette.Blue).Draw(),
            "How many agents were further than the tolerance from their targets, apart from those at rest at a limit of " +
            "the budget.");
    }

    private static List<long> Counts(SavedRun run)
    {
        string log = run.Folder.RegulatorLog;
        int width = TotalsView.CellsInRow(run.Regulator);
        return File.Exists(log) ? [.. OwnRow.ReadAll(log, width, CancellationToken.None).Select(row => row.Count(1))] : [];
    }
}
