using AgentsSim.Regulator.Prices;

namespace AgentsSim.Analysis.Reports;

/// <summary>Each total against its cap, and the prices.</summary>
internal static class CapSection
{
    // Totals have units of their own, so each gets a chart. The table lists every cap.
    private const int MostDrawn = 7;

    public static void Add(Page page, SavedRun run)
    {
        IReadOnlyList<Cap> caps = run.Regulator.Caps;
        if (caps.Count == 0 || FramesShown(run) is not [_, ..] shown)
            return;
        bool byPrices = run.Regulator.SteersByPrices;
        string underTarget = run.Regulator.EconomicGoal is null
            ? "The regulator steered to a target, so it only watched these totals, and set no price."
            : "The regulator chose its target within these caps. The prices are their shadow prices at that target.";
        page.Section("Caps").Paragraph(byPrices
            ? "The regulator had no target. It set a price for each cap from that cap’s total, and charged every agent by its " +
                "weight. Caps hold once play has settled, and may be broken on the way."
            : underTarget);

        if (shown.Any(frame => frame.Caps is not null))
            AddCharts(page, run, new(run.Regulator, shown, run.Timeline), byPrices);
        if (run.Summary is { Caps: [_, ..] ended })
            page.Table(["Cap", "Limits at the end", "Outcome", "Total", "Price"], ended.Select(Row), textColumns: 3);
    }

    // A regulator that saw only totals has no digest in its own folder.
    private static IReadOnlyList<Frame> FramesShown(SavedRun run) => run.Digest switch
    {
        null => CapHistory.WithoutAgents(run.Folder, run.Regulator),
        { Steer: [] } => [],
        var digest => SteeringSection.Transient(run.Summary?.Status, digest, run.Timeline),
    };

    private static void AddCharts(Page page, SavedRun run, CapCharts charts, bool byPrices)
    {
        IReadOnlyList<Cap> caps = run.Regulator.Caps;
        int drawn = Math.Min(caps.Count, MostDrawn);
        Picture[] totals =
        [
            .. caps.Take(drawn).Select((cap, k) => charts.Total($"cap-total-{k + 1}", $"Total: {Words.Short(cap.Name, 50)}", k)),
        ];
        string some = drawn < caps.Count ? $" The first {drawn} of {caps.Count} caps are drawn; caps.csv has all." : "";
        foreach ((int k, Picture total) in totals.Index())
        {
            string key = k == 0 ? run.Timeline.Key + some : "";
            page.Figure(total, "The total as the regulator saw it, and its limits as dashed lines." + key);
        }
        if (!byPrices)
            return;
        Picture prices = charts.Prices("cap-prices", drawn == 1 ? "The price" : "Prices", drawn);
        page.Attach(Picture.Grid("caps", "A total against its cap, and the prices", totals[0], prices))
            .Figure(prices, "The tax on a unit of the total, or for a floor the subsidy. It is 0 while the cap is slack." +
                (caps.Any(cap => double.IsFinite(cap.Min) && double.IsFinite(cap.Max))
                    ? " A cap with two limits shows a subsidy as a negative price."
                    : ""));
    }

    private static string[] Row(CapSummary cap) =>
    [
        Words.Short(cap.Name, 60), CapWords.Limits(cap), CapWords.Outcome(cap),
        cap.Total is { } total ? Words.Number(total, digits: 7) : "–", Words.Number(cap.Price, digits: 5),
    ];
}
