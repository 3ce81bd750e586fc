using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Where a matrix stands in a table.</summary>
/// <param name="FirstRow">The place of its first row in the preview.</param>
/// <param name="Header">The column labels, if any.</param>
/// <param name="LabelColumn">The column of the row labels, if any.</param>
/// <param name="Left">Without a header, its first column of entries.</param>
internal sealed record MatrixLayout(int FirstRow, Header? Header, int? LabelColumn, int Left = 0)
{
    private const int MostTitleRows = 20;

    public static bool IsEntry(string cell) =>
        cell == "-" || NumberText.IsMissing(cell) || NumberText.IsNumber(cell) || bool.TryParse(cell, out _);

    public static MatrixLayout Of(TableShape shape)
    {
        int? labels = shape.FirstValueColumn > shape.Left && shape.Body.Count > 0 ? shape.Left : null;
        // Where empty cells stand for zeros, an empty first column belongs to the matrix.
        bool hasEmptyCells = shape.Body.Any(row => row.Filled < shape.Width - shape.Left);
        return new(shape.FirstRow, shape.Header, labels, labels is null && hasEmptyCells ? 0 : shape.FirstValueColumn);
    }

    /// <summary>A matrix whose row labels mostly turn up again as column labels.</summary>
    public static MatrixLayout? Labelled(Table table)
    {
        for (int top = 0; top < Math.Min(MostTitleRows, table.Preview.Count - 2); top++)
        {
            PreviewRow row = table.Preview[top], next = table.Preview[top + 1];
            if (row.Filled < 2)
                continue;
            // Between spaces, the empty corner leaves no trace.
            bool lacksCorner = row[0] != "" && !IsEntry(next[0])
                && table.Preview.Skip(top + 1).All(each => each.Width == row.Width + 1);
            var header = new Header(table, lacksCorner ? new(row.Line, ["", .. row.Cells], row.Width + 1) : row, top + 1);
            int first = Array.FindIndex(next.Cells, cell => cell != "");
            // The row below the header may be one of units, which has no label.
            int firstBelow = Array.FindIndex(table.Preview[top + 2].Cells, cell => cell != "");
            foreach (int column in (int[])[first, first + 1, row.Cells.Length - 1, next.Cells.Length - 1, firstBelow])
            {
                if (HoldsRowLabels(header, column))
                    return new(top + 1, header, column);
            }
            if (row.Cells.All(IsEntry))
                break;
        }
        return null;
    }

    /// <summary>A matrix below a line with its size, as Stata writes it. Each row may start with its id.</summary>
    public static MatrixLayout? Counted(Table table)
    {
        if (table.Preview is not [{ Cells: [var count] }, var first, ..] || !NumberText.TryParseId(count, out long size))
            return null;
        List<PreviewRow> body = [.. table.Preview.Skip(1)];
        long left = first.Cells.Length - size;
        if (size < 2 || left is not (0 or 1) || (table.PreviewIsWhole && body.Count != size)
            || body.Exists(row => row.Filled != first.Filled))
            return null;
        // A few links below their count have the same shape, but hardly a diagonal of zeros.
        bool isMatrix = first.Filled > 4 || body.Index().All(row => IsZero(row.Item[(int)left + row.Index]));
        return isMatrix ? new(FirstRow: 1, Header: null, left == 1 ? 0 : null, (int)left) : null;
    }

    public static bool IsZero(string cell) => !cell.AsSpan().ContainsAnyInRange('1', '9');

    private static bool HoldsRowLabels(Header header, int labelColumn)
    {
        if (labelColumn >= header.Names.Length || NumberText.IsNumber(header.Names[labelColumn]))
            return false;
        static string KeyOf(string cell) => NameMatch.LooseKey(NameText.FromCell(cell).ToString());
        ILookup<string, int> columns = Enumerable.Range(0, header.Names.Length)
            .Where(column => column != labelColumn && header.Names[column] != "")
            .ToLookup(column => KeyOf(header.Names[column]));
        // A number that comes twice is an entry, not a label.
        if (columns.Any(same => same.Count() > 1 && NumberText.IsNumber(same.Key)))
            return false;
        List<PreviewRow> body = [.. header.Body];
        List<int> matched = [.. body.Select(row => KeyOf(row[labelColumn])).Distinct().SelectMany(key => columns[key].Take(1))];
        if (matched.Count < 2 || 2 * matched.Count <= body.Count)
            return false;
        // The short rows of an adjacency list leave many cells empty, and the others hold names.
        string[] cells = [.. matched.SelectMany(column => body.Select(row => row[column]))];
        int texts = cells.Count(cell => !IsEntry(cell));
        return 2 * texts < cells.Length && (texts == 0 || texts < cells.Count(cell => cell != ""));
    }
}
