using AgentsSim.Hosting.Sweeps;

namespace AgentsSim.Analysis.Reports;

/// <summary>The page of a sweep, finished or not, from its <c>sweep.json</c> and <c>runs.csv</c>.</summary>
public static class SweepReport
{
    private const int MostTableRows = 400;

    public static bool Holds(string folder) => File.Exists(SweepPlan.PathIn(folder));

    /// <summary>Writes <c>report.html</c> and its plots, and returns the statistics that they show.</summary>
    public static SweepGrid Write(string folder, Action<string>? warn = null)
    {
        SweepGrid grid = SweepGrid.Read(folder);
        (SweepPlan plan, RunStatistics total) = (grid.Plan, grid.Total);
        string kind = plan.Shard is null ? "Sweep" : $"Shard {plan.Shard} of a sweep";
        string size = $"{Words.Count(plan.Cells, "cell")} × {Words.Count(plan.Repeats, "repeat")}";
        var page = new Page($"{kind}: {plan.Title ?? Path.GetFileName(plan.Scenario)}", plan.Description);
        page.Tiles(
        [
            new("Runs", Words.Count(total.Runs), plan.Shard is null ? size : $"of {size}"),
            .. total.Statuses.Select(status => ShareTile(status.Key.Replace('_', ' '), status.Value, total)),
            .. ShowsCertificates(total) ? [ShareTile("certified", total.Certified, total)] : (Tile[])[],
            .. ShowsGuarantees(total) ? [ShareTile("guaranteed", total.Guaranteed, total)] : (Tile[])[],
        ]);
        if (plan.Shard is not null)
            page.Notice(Tone.Warning, "Only a part.",
                $"Shard {plan.Shard} plays {Words.Count(plan.Rows)} of the sweep’s {Words.Count(plan.Runs, "run")}. " +
                "'agentssim merge' joins the shards, and writes the report of the whole.");
        if (total.Runs < plan.Rows)
            page.Notice(Tone.Warning, "Not finished.",
                $"{Words.Count(plan.Rows - total.Runs, "run")} to go: give the same command again, or use 'agentssim resume'.");
        if (grid.Pooled.Count > 0)
            page.Notice(Tone.Plain, "Pooled.",
                $"The pictures do not tell apart the values of {string.Join(", ", grid.Pooled)}; runs.csv does.");
        if (plan.SameSeeds)
            page.Notice(Tone.Plain, "Same seeds.",
                "In each repeat, every combination had the same seed. The cells are therefore not independent of each other, " +
                "and the intervals of a cell that pools several combinations may be too narrow.");

        PolicySection.Add(page, folder);
        if (plan.Rows > 0)
            AddRuns(page, grid);

        var files = new RunFolder(folder);
        page.Save(files.Report, files.Plots, warn);
        return grid;
    }

    private static void AddRuns(Page page, SweepGrid grid)
    {
        SweepPlan plan = grid.Plan;
        SweepCapSection.Add(page, grid);
        AddConvergence(page, grid);

        page.Section("Settling time");
        int lines = SweepCharts.LinesOf(grid).Length;
        string some = lines < grid.Up.Values.Count ? $" {lines} of the {grid.Up.Values.Count} rows are shown." : "";
        string band = plan.Repeats > 1 ? ", with a 95% confidence band where two or more did" : "";
        for (int panel = 0; panel < grid.Panels.Count; panel++)
        {
            page.Figure(SweepCharts.Settling(grid, panel), $"The mean over the runs that converged{band}.{some}");
            page.Figure(
                SweepCharts.Means(grid, panel, "rounds", "Rounds in all", "rounds", runs => runs.RoundsInAll.Mean),
                "The same with the probe counted, which is what a comparison of regulators needs.");
        }

        AddLateError(page, grid);
        AddWelfare(page, grid);
        if (grid.Panels.Count * grid.Across.Values.Count * grid.Up.Values.Count <= MostTableRows)
            AddCells(page, grid);
        page.Section("One run alone")
            .Paragraph("A row of runs.csv holds the value of each varied key and the run's seed. " +
                "This plays the first row again, with a full report, and to the same result if the row is repeatable:")
            .Code(
                $"agentssim run {Quoted(plan.Scenario)} " +
                $"{string.Join(' ', plan.SetsOf(plan.RunIn(0)).Select(set => "--set " + Quoted(set)))}");
    }

    private static Tile ShareTile(string label, long runs, RunStatistics total) => new(
        label == "" ? "No status" : char.ToUpperInvariant(label[0]) + label[1..], Words.Count(runs),
        total.Runs == 0 ? "" : $"{Words.Percent(runs / (double)total.Runs)} of the runs");

    // A verdict that no run of the sweep could have got is left out.
    private static bool ShowsCertificates(RunStatistics total) => total.SelfTuning == 0 || total.SelfTuning < total.Runs;

    private static bool ShowsGuarantees(RunStatistics total) => total.SelfTuning > 0;

    private static void AddConvergence(Page page, SweepGrid grid)
    {
        page.Section("Convergence");
        for (int panel = 0; panel < grid.Panels.Count; panel++)
        {
            page.Figure(
                SweepCharts.Convergence(grid, panel), "The share of each cell's runs that came within the tolerance and stayed.");
            if (ShowsCertificates(grid.Total))
            {
                page.Figure(
                    SweepCharts.Certification(grid, panel),
                    "The share whose certificate covers their timing and their start, however many rounds that may take.");
            }
            if (ShowsGuarantees(grid.Total))
            {
                page.Figure(
                    SweepCharts.Guarantee(grid, panel),
                    "The share that the self-tuning law steered, and whose true game and timing were shown to suit its theorem.");
            }
        }
    }

    private static void AddLateError(Page page, SweepGrid grid)
    {
        if (grid.Total.LateError.Count == 0)
            return;
        page.Section("Runs that did not settle");
        for (int panel = 0; panel < grid.Panels.Count; panel++)
        {
            page.Figure(
                SweepCharts.Means(grid, panel, "late-error", "Error in the second half", "error", runs => runs.LateError.Mean),
                "The largest distance from a target, averaged over the second half of steering and over those runs.");
        }
    }

    private static void AddWelfare(Page page, SweepGrid grid)
    {
        if (grid.Total.Welfare.Count == 0)
            return;
        page.Section("Welfare");
        for (int panel = 0; panel < grid.Panels.Count; panel++)
        {
            page.Figure(
                SweepCharts.Means(grid, panel, "welfare", "Welfare at the end", "welfare", runs => runs.Welfare.Mean),
                "The sum of all payoffs, without the regulator’s payments. The mean leaves out the runs that diverged.");
            if (grid.Total.WelfareGain.Count > 0)
            {
                page.Figure(
                    SweepCharts.Means(grid, panel, "gain", "Against doing nothing", "welfare", runs => runs.WelfareGain.Mean),
                    "The same, less the welfare of each run’s Nash equilibrium.");
            }
        }
    }

    private static void AddCells(Page page, SweepGrid grid)
    {
        string[] keys = [grid.Panels.Count > 1 ? "Panel" : "", grid.Across.Key, grid.Up.Key];
        string[] Present(params string[] words) => [.. words.Where((_, place) => keys[place] != "")];
        string[] OfWelfare(params string[] cells) => grid.Total.Welfare.Count > 0 ? cells : [];
        string[] OfVerdicts(string certified, string guaranteed) =>
            ShowsGuarantees(grid.Total) ? [certified, guaranteed] : [certified];
        static string Mean(double value) => double.IsNaN(value) ? "" : Words.Number(value);
        page.Section("Every cell").Table(
            [
                .. Present(keys), "Runs", "Converged", "95% interval", "Rounds to settle", "With the probe",
                .. OfVerdicts("Certified", "Guaranteed"), .. OfWelfare("Welfare", "Against doing nothing"),
            ],
            from panel in grid.Panels.Index()
            from column in grid.Across.Values.Index()
            from row in grid.Up.Values.Index()
            let runs = grid[panel.Index, column.Index, row.Index]
            where runs.Runs > 0
            select (string[])
            [
                .. Present(panel.Item, Words.Short(column.Item, 60), Words.Short(row.Item, 60)),
                Words.Count(runs.Runs),
                Words.Count(runs.Converged),
                $"{SweepCharts.Percent(runs.ShareInterval.Low)} to {SweepCharts.Percent(runs.ShareInterval.High)}",
                runs.Converged switch
                {
                    0 => "",
                    1 => Words.Number(runs.Settling),
                    _ => $"{Words.Number(runs.Settling, 3)} ± {Words.Number(runs.SettlingMargin, 2)}",
                },
                Mean(runs.RoundsInAll.Mean),
                .. OfVerdicts(Words.Count(runs.Certified), Words.Count(runs.Guaranteed)),
                .. OfWelfare(Mean(runs.Welfare.Mean), Mean(runs.WelfareGain.Mean)),
            ],
            textColumns: Present(keys).Length);
    }

    // For a POSIX shell.
    private static string Quoted(string word) => word.All(c => char.IsAsciiLetterOrDigit(c) || "._-=/".Contains(c))
        ? word
        : "'" + word.Replace("'", @"'\''", StringComparison.Ordinal) + "'";
}
