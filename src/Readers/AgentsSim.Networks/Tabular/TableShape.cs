using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>What can be told about a table that has none of the headers we know.</summary>
/// <param name="Titles">The rows above the table, each with a single text.</param>
/// <param name="Header">The first row, if it holds names.</param>
/// <param name="Body">The previewed rows of data.</param>
/// <param name="Left">The first column in use.</param>
internal sealed record TableShape(int Titles, Header? Header, List<PreviewRow> Body, int Left)
{
    public int FirstRow => Header?.FirstRow ?? Titles;

    public int Width => Math.Max(
        Body.Select(row => row.Cells.Length).DefaultIfEmpty().Max(),
        1 + Array.FindLastIndex(Header?.Names ?? [], name => name != ""));

    /// <summary>A first column with nothing above it, as pandas and R write.</summary>
    public bool HasIndex => Header is not null && Header.Names.ElementAtOrDefault(Left) == "" && Body.All(row => row[Left] != "");

    public bool HasTextLabels => Body.All(row => !MatrixLayout.IsEntry(row[Left]));

    public int FirstValueColumn => Left + (HasIndex || HasTextLabels ? 1 : 0);

    /// <summary>A header that is a few whole numbers counts the nodes and links, unless it only numbers the columns.</summary>
    public PreviewRow? Counts { get; private init; }

    public bool HoldsNumbers(int column) => Body.Exists(row => NumberText.IsNumber(row[column]));

    public static TableShape Of(Table table, bool? hasHeader)
    {
        int titles = table.Preview.TakeWhile(row => row.Filled == 1 && !MatrixLayout.IsEntry(row.Cells[^1])).Count();
        if (titles == table.Preview.Count)
            throw table.Error($"it has a single column, so it is neither a list of links nor a matrix.{table.DelimiterHint}");
        List<PreviewRow> rows = [.. table.Preview.Skip(titles)];
        int left = rows.Min(row => Array.FindIndex(row.Cells, cell => cell != ""));
        var header = new Header(table, rows[0], titles + 1);
        if (!(hasHeader ?? HoldsNames(header, left)))
            return new(titles, null, rows, left);
        string[] top = rows[0].Cells;
        bool isCounts = top.Length <= 3 && top.All(cell => NumberText.TryParseId(cell, out _))
            && (top.Length == 1 || !NameMatch.AreCounting(top));
        return new(titles, header, rows[1..], left) { Counts = isCounts ? rows[0] : null };
    }

    private static bool HoldsNames(Header top, int left)
    {
        string[] names = top.Names[left..];
        if (!top.Body.Any())
            return false;
        // pandas numbers the columns that have no names.
        if (names is ["", "0", "1", ..] && NameMatch.AreCounting(names[1..]) && top.Body.All(row => row[left] != ""))
            return true;
        if (names is ["0", "1", ..] && NameMatch.AreCounting(names) && top.Body.All(row => !MatrixLayout.IsEntry(row[left])))
            return true;
        bool namesAnAgent = top.Body.Any(
            row => names.Take(2).Any(name => name != "" && (name == row[left] || name == row[left + 1])));
        bool TextAboveNumbers(int column) => !MatrixLayout.IsEntry(top.Names[column]) && top.IsNumeric(column);
        return !namesAnAgent && !names.Any(name => NumberText.IsNumber(name))
            && Enumerable.Range(left, names.Length).Any(TextAboveNumbers);
    }
}
