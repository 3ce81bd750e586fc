using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The pictures of each panel of a sweep.</summary>
internal static class SweepCharts
{
    // More lines than this hide each other.
    private const int MostLines = 8;

    // Smaller cells have no room for their percentage.
    private const int MostLabeledCells = 13;

    public static Picture Convergence(SweepGrid grid, int panel) =>
        Map(grid, panel, "convergence", "Runs that converge", runs => runs.Share);

    public static Picture Certification(SweepGrid grid, int panel) =>
        Map(grid, panel, "certified", "Runs certified to converge", runs => runs.Promised / (double)runs.Runs);

    public static Picture Guarantee(SweepGrid grid, int panel) =>
        Map(grid, panel, "guaranteed", "Runs guaranteed to converge", runs => runs.Guaranteed / (double)runs.Runs);

    private static Picture Map(SweepGrid grid, int panel, string name, string subject, Func<RunStatistics, double> shareOf)
    {
        (int columns, int rows) = (grid.Across.Values.Count, grid.Up.Values.Count);
        var chart = new Chart(
            $"{name}-{panel + 1}", Title(subject, grid, panel),
            new Scale(grid.Across.Key) { Labels = grid.Across.Values }, new Scale(grid.Up.Key) { Labels = grid.Up.Values });
        bool labeled = Math.Max(columns, rows) <= MostLabeledCells;
        for (int column = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++)
                chart.Cell(
                    column, row, shareOf(grid[panel, column, row]), labeled ? Percent(shareOf(grid[panel, column, row])) : "");
        }
        foreach (double share in labeled ? [] : (double[])[0, 0.5, 1])
            chart.Region(Percent(share), [], Palette.Shade(share));
        return chart.Draw();
    }

    /// <summary>Every panel has the same scale, so that they can be compared.</summary>
    public static Picture Settling(SweepGrid grid, int panel)
    {
        int[] columns = [.. Enumerable.Range(0, grid.Across.Values.Count)], lines = LinesOf(grid);
        RunStatistics[] settled = [.. from each in Enumerable.Range(0, grid.Panels.Count) from column in columns from row in lines
                              where grid[each, column, row].Converged > 0 select grid[each, column, row]];
        (double least, double most) = settled.Length == 0
            ? (0, 1)
            : (settled.Min(runs => runs.Settling), settled.Max(runs => runs.Settling));
        bool log = least >= 1 && most > 30 * least;
        double floor = log ? least / 2 : 0, ceiling = Math.Max(1, most * (log ? 2 : 1.3));

        var chart = new Chart(
            $"settling-{panel + 1}", Title("Rounds to settle", grid, panel),
            new Scale(grid.Across.Key) { Labels = grid.Across.Values },
            new Scale("rounds") { Log = log, Min = floor, Max = ceiling });
        foreach ((int line, int row) in lines.Index())
        {
            OxyColor color = Palette.Series(line);
            (double X, double Low, double High) Span(double x, RunStatistics runs) =>
                (x, Math.Max(floor, runs.Settling - runs.SettlingMargin),
                    Math.Min(ceiling, runs.Settling + runs.SettlingMargin));

            // A band does not bridge a cell without an interval, and is a little wider than its points so that a lone one shows.
            for (int first = 0; first < columns.Length; first++)
            {
                int[] stretch = [.. columns[first..].TakeWhile(column => grid[panel, column, row].Converged > 1)];
                if (stretch is not [int left, ..])
                    continue;
                first = stretch[^1];
                chart.Band(null, [Span(left - 0.08, grid[panel, left, row]),
                    .. stretch.Select(column => Span(column, grid[panel, column, row])),
                    Span(first + 0.08, grid[panel, first, row])], color);
            }
            DataPoint[] means = [.. columns.Select(column => new DataPoint(column, grid[panel, column, row].Settling))];
            chart.Line(null, means, color).Points(
                grid.Up.Key == "" ? null : $"{grid.ShortKey(grid.Up)} = {grid.Up.Values[row]}", means, color);
        }
        return chart.Draw();
    }

    /// <summary>A line for each row, through a figure of each cell.</summary>
    public static Picture Means(
        SweepGrid grid, int panel, string name, string subject, string measure, Func<RunStatistics, double> mean)
    {
        var across = new Scale(grid.Across.Key) { Labels = grid.Across.Values };
        var chart = new Chart($"{name}-{panel + 1}", Title(subject, grid, panel), across, SharedScale(grid, measure, mean));
        foreach ((int line, int row) in LinesOf(grid).Index())
        {
            DataPoint[] means = [.. grid.Across.Values.Select((_, at) => new DataPoint(at, mean(grid[panel, at, row])))];
            string? label = grid.Up.Key == "" ? null : $"{grid.ShortKey(grid.Up)} = {grid.Up.Values[row]}";
            chart.Line(null, means, Palette.Series(line)).Points(label, means, Palette.Series(line));
        }
        return chart.Draw();
    }

    // Panels share it so that they can be compared. Differences that the tolerance explains must not fill the picture.
    private static Scale SharedScale(SweepGrid grid, string measure, Func<RunStatistics, double> mean)
    {
        double[] means =
        [
            .. from panel in Enumerable.Range(0, grid.Panels.Count)
               from column in Enumerable.Range(0, grid.Across.Values.Count)
               from row in LinesOf(grid)
               let value = mean(grid[panel, column, row])
               where double.IsFinite(value)
               select value,
        ];
        double room = means is [] ? 0 : Math.Max(0.1 * (means.Max() - means.Min()), 0.01 * means.Max(Math.Abs));
        return room > 0 ? new(measure) { Min = means.Min() - room, Max = means.Max() + room } : new(measure);
    }

    /// <summary>The rows of the heat map that get a line: all, or some spread evenly.</summary>
    public static int[] LinesOf(SweepGrid grid)
    {
        int rows = grid.Up.Values.Count, lines = Math.Min(rows, MostLines);
        return [.. Enumerable.Range(0, lines).Select(line => lines == 1 ? 0 : line * (rows - 1) / (lines - 1))];
    }

    /// <summary>Whole percent, where 0% is none and 100% is all.</summary>
    public static string Percent(double share) =>
        (share is > 0 and < 1 ? Math.Clamp(100 * share, 1, 99) : 100 * share).ToString("0", CultureInfo.InvariantCulture) + "%";

    private static string Title(string subject, SweepGrid grid, int panel) =>
        grid.Panels[panel] == "" ? subject : $"{subject}: {grid.Panels[panel]}";
}
