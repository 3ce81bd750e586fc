using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Tells an edge list from a matrix: by the labels if there are any, else by the shape.</summary>
internal static class NetworkTable
{
    // Public collections add a weight, a time and little else to the two ends of a link.
    private const int WidestEdgeList = 6;

    /// <summary>How much a sheet looks like a network.</summary>
    public static int Fit(Table table, ColumnChoice columns) =>
        !columns.ByNumberOnly && table.FindHeader(columns.Fits) is not null ? 3
        : HasLabels(table) ? 2
        : table.Preview.Count(row => row.Filled > 1) > 1 ? 1
        : 0;

    public static AgentOrder Read(Table table, string? format, NetworkDraft draft)
    {
        NetworkOptions options = draft.Options;
        if (format == "adjlist")
            return new AdjacencyListReader(table, draft).Read();
        if (options.Columns["source"] is not null || options.Columns["target"] is not null)
            return new EdgeListReader(table, EdgeColumns.Declared(table, options), draft).Read();
        if (options.Header != false)
        {
            if (format != "edges" && StackedMatrix.Find(table) is { } stacked)
                return stacked.Read(draft);
            if (format != "edges" && (MatrixLayout.Labelled(table) ?? MatrixLayout.Counted(table)) is { } layout)
                return MatrixReader.Read(table, layout, draft);
            if (format != "matrix" && table.FindHeader(EdgeColumns.AreNamedIn) is { } header)
                return new EdgeListReader(table, EdgeColumns.Named(table, header, options), draft).Read();
        }
        var shape = TableShape.Of(table, options.Header);
        if (shape.Titles > 0)
            table.Warn(table.Preview[0].Line, $"{Wording.Quote(table.Preview[0].Cells[^1])} was skipped as a title.");
        if (format == "edges" || (format is null && !IsMatrix(table, shape, options)))
            return new EdgeListReader(table, UnnamedColumns.Guessed(table, shape, options), draft).Read();
        if (format is null)
            RequireNoNeighborLists(table, shape, options);
        return MatrixReader.Read(table, MatrixLayout.Of(shape), draft);
    }

    private static bool HasLabels(Table table) => MatrixLayout.Labelled(table) is not null
        || StackedMatrix.Find(table) is not null || table.FindHeader(EdgeColumns.AreNamedIn) is not null;

    // Numbered agents with their neighbors can fill a square. Their first column is not 0, as a matrix's diagonal is.
    private static void RequireNoNeighborLists(Table table, TableShape shape, NetworkOptions options)
    {
        int left = shape.FirstValueColumn;
        if (HasZeroDiagonal(shape.Body, left) || !AdjacencyListReader.Resembles(table, shape))
            return;
        string doubt = "it could be a matrix, or list each agent's neighbors. " +
            $"Give {options.Names.Of("format", "matrix")} or {options.Names.Of("format", "adjlist")}.";
        bool isFullSquare = shape.Body.All(row => row.Cells.Length - left == shape.Body.Count && row.Cells.All(IsId));
        if (!isFullSquare && table.PreviewIsWhole)
            throw table.Error(doubt);
        table.Warn(doubt);
    }

    private static bool IsMatrix(Table table, TableShape shape, NetworkOptions options)
    {
        int left = shape.FirstValueColumn, columns = shape.Width - left;
        int rows = table.PreviewIsWhole ? shape.Body.Count : int.MaxValue;
        // A single bad cell must not turn a matrix into a list of names.
        bool HoldsNames(int column) => 2 * shape.Body.Count(row => !MatrixLayout.IsEntry(row[column])) >= shape.Body.Count;
        if (HoldsNames(left) || HoldsNames(left + 1) || (shape.Counts is { } counts && counts.Filled != columns))
            return false;
        if (columns > WidestEdgeList || (columns > 3 && rows <= columns + 1))
            return true;
        if (shape.HasTextLabels)
            return rows == columns;
        if (!shape.Body.All(row => IsId(row[left]) && (IsId(row[left + 1]) || (row.Filled == 1 && rows != columns))))
            return true;
        if (columns > 3)
            return shape.Body.All(row => row[left] is "0" or "1" && row[left + 1] is "0" or "1");
        // pandas heads a matrix with 0, 1, 2, which could also be a link.
        if (rows == 4 && columns == 3 && NameMatch.AreCounting(shape.Body[0].Cells) && HasZeroDiagonal(shape.Body.Skip(1), left))
            return true;
        if (rows == columns + 1 && options.Header is null && MayBeMatrixUnderCodes(shape, columns))
        {
            throw table.Error(shape.Body[0].Line, $"the row {Wording.List(shape.Body[0].Cells)} could be a link, or the codes " +
                $"of the agents above a {columns} by {columns} matrix. Give {options.Names.Of("format", "edges")} or " +
                $"{options.Names.Of("header", "true")}.");
        }
        return rows == columns && IsSmallSquareAMatrix(table, shape, options);
    }

    // Three links between numbered agents often have this shape, unless the first has codes such as 0101.
    private static bool MayBeMatrixUnderCodes(TableShape shape, int columns)
    {
        string[] top = shape.Body[0].Cells[shape.Left..];
        return shape.Header is null && shape.Body.All(row => row.Filled == columns) && top.Distinct().Count() == columns
            && top.All(MatrixIds.IsCode) && (columns > 2 || top.Any(MatrixIds.HasLeadingZero))
            && HasZeroDiagonal(shape.Body.Skip(1), shape.Left);
    }

    // Two or three links fill a square too. Neither reading should have an agent linked to itself.
    private static bool IsSmallSquareAMatrix(Table table, TableShape shape, NetworkOptions options)
    {
        int left = shape.FirstValueColumn, size = shape.Body.Count;
        bool matrix = HasZeroDiagonal(shape.Body, left);
        bool edges = shape.Body.All(
            row => row[left] != row[left + 1] && (size < 3 || row[left + 2] == "" || !MatrixLayout.IsZero(row[left + 2])));
        string asMatrix = options.Names.Of("format", "matrix"), asEdges = options.Names.Of("format", "edges");
        if (!matrix && !edges)
            throw table.Error($"it could be a {size} by {size} matrix or a list of {size} links. Give {asMatrix} or {asEdges}.");
        if (edges)
        {
            table.Warn(matrix
                ? $"it was read as a {size} by {size} matrix. If it is a list of {size} links, give {asEdges}."
                : $"it was read as a list of {size} links. If it is a {size} by {size} matrix, give {asMatrix}.");
        }
        return matrix;
    }

    private static bool HasZeroDiagonal(IEnumerable<PreviewRow> rows, int left) =>
        rows.Select((row, i) => row[left + i]).All(MatrixLayout.IsZero);

    private static bool IsId(string cell) =>
        !MatrixLayout.IsEntry(cell) || (cell != "" && !NameText.FromCell(cell).ContainsAnyExceptInRange('0', '9'));
}
