using System.Globalization;
using AgentsSim.Tables.Matrices;

namespace AgentsSim.Tables;

/// <summary>The rows or the columns of a matrix: what the file calls them, if anything, and where the first stands.</summary>
internal sealed record MatrixEdge(string[]? Labels, Func<long, string> Place)
{
    public MatrixEdge Rest() => new(Labels?[1..], index => Place(index + 1));
}

/// <summary>A matrix of actions or of interventions, with the names that a text file or a sheet has around it.</summary>
internal sealed record LabelledMatrix(
    string File, int Height, int Width, Func<int, int, double> At, MatrixEdge Rows, MatrixEdge Columns)
{
    public static LabelledMatrix Read(InputFile file, LogRole role, TableOptions options, Action<string> warn)
    {
        options.WarnOfUnused(file, isTable: true, warn);
        if (!file.HoldsMatrices)
            return Of(TableFile.Open(file, options, warn, sheet => sheet.Preview.Any(IsData) ? 1 : 0), warn);
        DenseMatrix stored = MatrixFile.Read(file, warn, each => LogColumns.IsUsualFor(role, NameText.Key(each.Name))).ToDense();
        return new(
            stored.Place, stored.Rows, stored.Columns, (row, column) => stored[row, column],
            new(null, row => $"row {row + 1}"), new(null, column => $"column {column + 1}"));
    }

    public LabelledMatrix Transposed() => new(File, Width, Height, (row, column) => At(column, row), Columns, Rows);

    public double[] Row(int row) => [.. Enumerable.Range(0, Width).Select(column => At(row, column))];

    /// <summary>Takes the first row of numbers for the labels of the columns.</summary>
    public LabelledMatrix Headed() => new(
        File, Height - 1, Width, (row, column) => At(row + 1, column), Rows.Rest(),
        Columns with { Labels = Array.ConvertAll(Row(0), label => label.ToString(CultureInfo.InvariantCulture)) });

    private static LabelledMatrix Of(Table table, Action<string> warn)
    {
        int first = table.Preview.TakeWhile(row => !IsData(row)).Count();
        if (first == table.Preview.Count)
            throw table.Error($"it holds no matrix of numbers. Export it again.{table.DelimiterHint}");
        Header? header = HeaderOf(table, first);
        IEnumerable<PreviewRow> body = header?.Body ?? table.Preview.Skip(first);
        bool named = body.All(row => !IsEntry(row[0])) || (header is not null && IsCorner(header.Names[0]));
        int left = named ? 1 : 0;
        int right = header is null
            ? body.Max(row => row.Cells.Length)
            : Array.FindLastIndex(header.Names, name => name != "") + 1;

        List<double[]?> rows = [];
        List<string> labels = [];
        List<long> lines = [];
        int[] columns = [.. Enumerable.Range(left, Math.Max(0, right - left))];
        using TableCursor cursor = header is null ? table.Read(first) : table.Read(header);
        while (cursor.MoveNext())
        {
            if (!cursor.IsEmptyFrom(right))
                throw cursor.Error($"the row has more cells than the {right} of those above it. Make all rows equally long.");
            // A row of empty cells is a round that was not observed, and keeps the two matrices in step.
            for (int blank = named || rows.Count == 0 ? 0 : cursor.RowsPassed; blank > 0; blank--)
                Add(null, cursor.Line - blank);
            if (named)
                labels.Add(cursor.Name(0).ToString());
            Add(WideLog.Numbers(cursor, columns), cursor.Line);
        }

        string[]? names = header?.Names[left..right].Select(name => NameText.FromCell(name).ToString()).ToArray();
        Func<long, string> line = LogNotes.Of(table, warn).Place;
        return new(
            table.Place, rows.Count, columns.Length, (row, column) => rows[row]?[column] ?? double.NaN,
            new(named ? [.. labels] : null, row => line(lines[(int)row])),
            new(names, at => $"column {at + left + 1}"));

        void Add(double[]? numbers, long at)
        {
            rows.Add(numbers);
            lines.Add(at);
        }
    }

    // Numbers label the columns only beside a corner that says so.
    private static Header? HeaderOf(Table table, int firstData)
    {
        PreviewRow data = table.Preview[firstData];
        if (firstData > 0 && table.Preview[firstData - 1] is var above && above.Filled >= Math.Max(2, data.Cells.Length - 1))
            return new(table, above, firstData);
        return data.Cells.Length > 1 && IsCorner(data[0]) && table.Preview.Skip(firstData + 1).All(row => row[0] != "")
            ? new(table, data, firstData + 1)
            : null;
    }

    private static bool IsCorner(string name) => name == "" || (Header.KeyOf(name) is var key
        && (key is "index" or "row" || LogColumns.IsUsualFor(LogRole.Agent, key) || TimeChoice.IsTimeWord(key)));

    private static bool IsData(PreviewRow row) =>
        row.Cells.Any(cell => NumberText.IsNumber(cell)) && row.Cells.Skip(1).All(IsEntry);

    private static bool IsEntry(string cell) => NumberText.IsNumber(cell) || NumberText.IsMissing(cell);
}
