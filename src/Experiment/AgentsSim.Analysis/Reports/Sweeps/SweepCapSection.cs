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

    private static Picture Means(
        SweepGrid grid, int panel, string file, string what, string cap, Func<RunStatistics, double> mean) =>
        SweepCharts.Means(grid, panel, file, $"The {what} of {Words.Short(cap, 40)}", what, mean);
}
