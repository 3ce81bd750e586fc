using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>A matrix, which is P as written. Labelled rows and columns are paired by name; empty cells are 0.</summary>
internal sealed class MatrixReader
{
    private readonly Table table;
    private readonly MatrixLayout layout;
    private readonly NetworkDraft draft;
    private readonly List<(int Row, int Column, double Value)> entries = [];
    private readonly List<string> rowLabels = [];

    // For each row, its place if rows of bare delimiters count too.
    private readonly List<int> spacedPlaces = [];
    private int spacedRows;
    private int filledColumns;
    private int delimitedColumns;
    private long filledCells;
    private (int Cells, long Line) shortestRow = (int.MaxValue, 0);

    private MatrixReader(Table table, MatrixLayout layout, NetworkDraft draft) =>
        (this.table, this.layout, this.draft) = (table, layout, draft);

    private int Rows => spacedPlaces.Count;

    public static AgentOrder Read(Table table, MatrixLayout layout, NetworkDraft draft)
    {
        draft.RequireNoWeightName();
        draft.MayBeUndirected = OneWayLinks.FillOneTriangle;
        return new MatrixReader(table, layout, draft).Read();
    }

    private AgentOrder Read()
    {
        int[]? columns = layout.Header is { } header ? LabelledColumns(header) : null;
        ReadRows(columns);
        int width = columns?.Length ?? filledColumns;
        if (layout.LabelColumn is null
            && MatrixIds.Labelled(table, layout, Rows, width, draft.Options.Header is not null) is { } withIds)
            return new MatrixReader(table, withIds, draft).Read();
        List<string>? columnLabels = columns?.Select(column => NameText.FromCell(layout.Header!.Names[column]).ToString())
            .ToList();
        RequireDistinct(rowLabels, "row");
        RequireDistinct(columnLabels ?? [], "column");
        (IReadOnlyList<string> names, Func<int, int> rowPlace, int[]? columnPlaces) =
            columnLabels is null ? ArrangeUnlabelled() : Arrange(columnLabels);
        RequireNoTotals(names);
        if (shortestRow.Cells < filledColumns)
            table.Warn(shortestRow.Line, "the row has fewer cells than others. Those at its end were read as 0.");
        foreach ((int row, int column, double value) in entries.Where(entry => rowPlace(entry.Row) >= 0))
            draft.Add(from: columnPlaces?[column] ?? column, to: rowPlace(row), value);
        return new(names);
    }

    private int[] LabelledColumns(Header header)
    {
        ILookup<bool, int> holdsText = Enumerable.Range(0, header.Names.Length)
            .Where(column => column != layout.LabelColumn && header.Names[column] != "")
            .ToLookup(column => header.Body.Any() && !header.Body.Any(row => MatrixLayout.IsEntry(row[column])));
        if (holdsText[true].Any())
        {
            table.Warn(header.Line, "left out the columns of text " +
                $"{Wording.List(holdsText[true].Select(column => header.Names[column]))}.");
        }
        return [.. holdsText[false]];
    }

    private void ReadRows(int[]? columns)
    {
        using TableCursor row = layout.Header is { } header ? table.Read(header) : table.Read(layout.FirstRow);
        while (row.MoveNext())
        {
            if (layout.LabelColumn is { } labels)
                rowLabels.Add(row.Name(labels).ToString());
            if (rowLabels is [.., ""])
                throw row.Error("the row has no label. Add it, or remove the row.");
            int count = columns is null ? row.Count - layout.Left : CountBelow(columns, row.Count);
            for (int place = 0; place < count; place++)
            {
                int column = columns?[place] ?? (layout.Left + place);
                if (row.IsEmpty(column))
                    continue;
                (filledColumns, filledCells) = (Math.Max(filledColumns, place + 1), filledCells + 1);
                if (Entry(row, column, onDiagonal: place == Rows) is var value and not 0)
                    entries.Add((Rows, place, value));
            }
            spacedPlaces.Add((spacedRows += row.RowsPassed + 1) - 1);
            delimitedColumns = Math.Max(delimitedColumns, count);
            if (count < shortestRow.Cells)
                shortestRow = (count, row.Line);
        }
        spacedRows += row.RowsPassed;
    }

    private static int CountBelow(int[] ascending, int bound)
    {
        int place = Array.BinarySearch(ascending, bound);
        return place >= 0 ? place : ~place;
    }

    public static double Entry(TableCursor row, int column, bool onDiagonal) => row[column] switch
    {
        "0" or "-" => 0,
        ['t' or 'T' or 'f' or 'F', ..] word when bool.TryParse(word, out bool linked) => linked ? 1 : 0,
        var word when onDiagonal && NumberText.IsMissing(word) => 0,
        _ => row.Number(column),
    };

    private (IReadOnlyList<string>, Func<int, int>, int[]?) ArrangeUnlabelled()
    {
        bool hasEmptyCells = filledCells < (long)Rows * filledColumns;
        bool squareWithEmptyCells = filledColumns <= Rows && Rows <= delimitedColumns;
        if (layout.LabelColumn is not null)
            return squareWithEmptyCells ? (rowLabels, row => row, null) : throw NotSquare(filledColumns);
        if (hasEmptyCells && spacedRows == delimitedColumns)
            return (new NumberedNames(spacedRows), row => spacedPlaces[row], null);
        if (hasEmptyCells ? squareWithEmptyCells && spacedPlaces[^1] == Rows - 1 : Rows == filledColumns)
            return (CommentedLabels() ?? (IReadOnlyList<string>)new NumberedNames(Rows), row => row, null);
        string[] top = [.. table.Preview[layout.FirstRow].Cells.Skip(layout.Left)];
        if (Rows != top.Length + 1 || filledColumns > top.Length || !NameMatch.AreCounting(top))
            throw NotSquare(filledColumns);
        table.Warn(table.Preview[layout.FirstRow].Line, "the first row only counts the columns, so it was read as their labels.");
        return (top, row => row - 1, null);
    }

    private (IReadOnlyList<string>, Func<int, int>, int[]?) Arrange(List<string> columnLabels)
    {
        if (layout.LabelColumn is null)
        {
            return Rows == columnLabels.Count ? (columnLabels, row => row, null)
                : spacedRows == columnLabels.Count ? (columnLabels, row => spacedPlaces[row], null)
                : throw NotSquare(columnLabels.Count);
        }
        var match = NameMatch.Of(columnLabels, rowLabels);
        if (match.IsComplete)
            return (rowLabels, row => row, match.Places);
        if (Rows == columnLabels.Count && MatrixIds.PlacesOfMadeUp(columnLabels, rowLabels) is { } places)
            return (rowLabels, row => row, places);
        return Rows == columnLabels.Count && NameMatch.AreCounting(rowLabels)
            ? (columnLabels, row => row, null)
            : throw table.Error($"{match.Describe(rowLabels, "the columns", "the rows")} A matrix needs a row and a column for " +
                $"each agent. For a list of links, give {draft.Options.Names.Of("format", "edges")}.");
    }

    // NumPy's savetxt writes its header as a comment. Between spaces, any sentence could pass for one.
    private string[]? CommentedLabels() =>
        table.Layout is { Delimiter: not ' ', Comments: [.., string comment] } text && Rows > 2
        && text.Split(comment) is var labels && labels.Length == Rows && labels.Except([""]).Count() == Rows
            ? Array.ConvertAll(labels, label => NameText.FromCell(label).ToString())
            : null;

    private void RequireDistinct(List<string> labels, string side)
    {
        HashSet<string> seen = [];
        if (labels.Find(label => !seen.Add(label)) is { } twice)
            throw table.Error($"two {side}s of the matrix are labelled {Wording.Quote(twice)}. Rename or remove one. " +
                "If an agent has several labels, such as region and sector, join them in one cell.");
    }

    private void RequireNoTotals(IReadOnlyList<string> names)
    {
        if (names.Count < 3 || !NameText.SuggestsTotal(names[^1]))
            return;
        double last = entries.Where(entry => entry.Row == Rows - 1).Sum(entry => entry.Value);
        double corner = entries.Where(entry => entry.Row < Rows - 1 && entry.Column == names.Count - 1).Sum(entry => entry.Value);
        double others = entries.Where(entry => entry.Row < Rows - 1).Sum(entry => entry.Value);
        if (NameText.IsTotalOf(last, others) || NameText.IsTotalOf(last, others - corner))
            throw table.Error($"the row and column {Wording.Quote(names[^1])} hold totals, not an agent. Remove them.");
    }

    private InputException NotSquare(int columns)
    {
        OptionNames names = draft.Options.Names;
        string asList = layout.Header is { } header
            ? $"say which of {ColumnHints.List(header.Names)} are their ends, as in {ColumnHints.Ends(header, names)}"
            : shortestRow.Cells < columns
                ? $"give {names.Of("format", "edges")}, or {names.Of("format", "adjlist")} for neighbors"
                : $"give {names.Of("format", "edges")}";
        string ifLabels = layout.Header is null && Rows == columns + 1
            ? $"If its first row, {Wording.List(table.Preview[layout.FirstRow].Cells)}, names the agents, give " +
                $"{names.Of("header", "true")}. "
            : "";
        return table.Error(
            $"as a matrix it has {Wording.Count(Rows, "row")} and {Wording.Count(columns, "column")}, which is not square. " +
            $"{ifLabels}Give each agent a full row and column or, for a list of links, {asList}.{table.DelimiterHint}");
    }
}
