using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The prices and totals at which a sweep's runs settled.</summary>
internal static class SweepCapSection
{
    /// <summary>The page draws the first so many caps. <c>runs.csv</c> has them all.</summary>
    public const int MostCaps = 4;

    public static void Add(Page page, SweepGrid grid)
    {
        if (grid.Plan.Caps.Count == 0 || grid.Total.Converged == 0)
            return;
        page.Section("Caps");
        foreach ((int cap, string name) in grid.Plan.Caps.Take(MostCaps).Index())
        {
            for (int panel = 0; panel < grid.Panels.Count; panel++)
            {
                page.Figure(
                        Means(grid, panel, $"cap-{cap + 1}-price", "price", name, runs => runs.Prices[cap].Mean),
                        "The mean of the last price, over the runs that converged. It is 0 where the cap is slack.")
                    .Figure(
                        Means(grid, panel, $"cap-{cap + 1}-total", "total", name, runs => runs.Totals[cap].Mean),
                        "The mean of the last total, over the same runs.");
            }
        }
    }

    private static Picture Means(SweepGrid grid, int panel, string file, string what, string cap, Func<RunStatistics, double> mean)
    {
        var chart = new Chart(
            $"{file}-{panel + 1}", SweepCharts.Title($"The {what} of {Words.Short(cap, 40)}", grid, panel),
            new Scale(grid.Across.Key) { Labels = grid.Across.Values }, what);
        foreach ((int line, int row) in SweepCharts.LinesOf(grid).Index())
        {
            DataPoint[] means = [.. grid.Across.Values.Select((_, column) => new DataPoint(column, mean(grid[panel, column, row])))];
            string? label = grid.Up.Key == "" ? null : $"{grid.ShortKey(grid.Up)} = {grid.Up.Values[row]}";
            chart.Line(null, means, Palette.Series(line)).Points(label, means, Palette.Series(line));
        }
        return chart.Draw();
    }
}
