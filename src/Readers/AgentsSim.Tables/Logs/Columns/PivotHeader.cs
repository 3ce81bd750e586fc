namespace AgentsSim.Tables;

/// <summary>
/// Makes one header of a pivot table's: a row that says action or intervention and one that names the agent, in either
/// order, and perhaps a third that names the index.
/// </summary>
internal static class PivotHeader
{
    private const int MostTitleRows = 8;

    public static Header? Find(Table table, LogOptions options)
    {
        string[] actions = SeriesColumns.Stems(LogRole.Action, options);
        string[] interventions = SeriesColumns.Stems(LogRole.Intervention, options);
        for (int top = 0; top <= MostTitleRows && top + 2 < table.Preview.Count; top++)
        {
            PreviewRow lower = table.Preview[top + 1];
            string[] upper = Unmerged(table.Preview[top], lower.Cells.Length);
            foreach ((string[] kinds, string[] labels) in new[] { (upper, lower.Cells), (lower.Cells, upper) })
            {
                int[] x = ColumnsOf(actions, kinds, labels), u = ColumnsOf(interventions, kinds, labels);
                if (x.Select(column => labels[column]).Intersect(u.Select(column => labels[column])).Count() < 2)
                    continue;
                var series = x.Select(column => (column, $"{actions[^1]}_{labels[column]}"))
                    .Concat(u.Select(column => (column, $"{interventions[^1]}_{labels[column]}")));
                return Flatten(table, top, series.DistinctBy(each => each.column).ToDictionary());
            }
        }
        return null;
    }

    /// <summary>Without merged cells, pandas joins the first two rows, as in x.Acme, but still writes the third.</summary>
    public static Header WithIndexNames(Table table, Header header, int firstSeries)
    {
        if (header.Body.FirstOrDefault() is not { } below || !NamesIndex(below, firstSeries))
            return header;
        string[] names =
            [.. header.Names.Select((name, column) => column < firstSeries && below[column] != "" ? below[column] : name)];
        return new(table, new(header.Line, names, names.Length), header.FirstRow + 1);
    }

    private static bool NamesIndex(PreviewRow row, int firstSeries) =>
        row.Cells.Length <= firstSeries && !row.Cells.Any(cell => cell.Any(char.IsAsciiDigit));

    private static string[] Unmerged(PreviewRow row, int width)
    {
        string[] cells = new string[width];
        for (int column = 0; column < width; column++)
            cells[column] = row[column] == "" && column > 0 ? cells[column - 1] : row[column];
        return cells;
    }

    private static int[] ColumnsOf(string[] stems, string[] kinds, string[] labels) =>
    [
        .. Enumerable.Range(0, kinds.Length)
            .Where(column => labels[column] != "" && stems.Contains(kinds[column], StringComparer.OrdinalIgnoreCase)),
    ];

    private static Header Flatten(Table table, int top, Dictionary<int, string> series)
    {
        PreviewRow upper = table.Preview[top], lower = table.Preview[top + 1], third = table.Preview[top + 2];
        int indexes = series.Keys.Min();
        bool namesIndex = NamesIndex(third, indexes);

        // Above the name of an index stand the names of the two header rows, which say nothing about its column.
        string NameOf(int column) =>
            series.GetValueOrDefault(column)
            ?? (namesIndex && column < indexes ? third[column] : upper[column] != "" ? upper[column] : lower[column]);
        string[] names = [.. Enumerable.Range(0, Math.Max(upper.Width, lower.Width)).Select(NameOf)];
        return new(table, new(lower.Line, names, names.Length), top + (namesIndex ? 3 : 2));
    }
}
