using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>The names of a table's columns. They are found whatever their letter case, spacing and units in brackets.</summary>
public sealed class Header
{
    // Signs that start a comment, and unlike # and % are never the name of a column.
    private static readonly string[] Markers = ["//", "~", "!", ";", ";;", "--", ">", "'"];

    private readonly Table table;
    private readonly HashSet<int> continued;

    public Header(Table table, PreviewRow row, int firstRow)
    {
        (this.table, continued, Line, FirstRow) = (table, row.ContinuedColumns, row.Line, firstRow);
        // R's write.table quotes the names, and writes none above the row names.
        bool lacksCorner = row.StartsQuoted && Body.Any() && Body.All(each => each.StartsQuoted && each.Width == row.Width + 1);
        int first = StartsWithMarker(row) ? 1 : 0;
        IEnumerable<string> names = Enumerable.Range(first, row.Width - first)
            .Select(column => IsPandasIndex(row[column]) ? "" : row[column]);
        Names = [.. lacksCorner ? names.Prepend("") : names];
        Keys = [.. Names.Select(KeyOf)];
    }

    public long Line { get; }

    /// <summary>The place in the preview of the first row below the header.</summary>
    public int FirstRow { get; }

    public string[] Names { get; }

    public string[] Keys { get; }

    /// <summary>The previewed rows below the header.</summary>
    public IEnumerable<PreviewRow> Body => table.Preview.Skip(FirstRow);

    public static string KeyOf(string name) =>
        NameText.Key(name.AsSpan().IndexOfAny('(', '[', '\uff08') is > 0 and var unit ? name.AsSpan(0, unit) : name);

    public bool Has(params string[] keys) => keys.Any(Keys.Contains);

    /// <summary>The column of the first of these keys that is present.</summary>
    public int? Find(params string[] keys)
    {
        if (keys.FirstOrDefault(Keys.Contains) is not { } key)
            return null;
        int first = Array.IndexOf(Keys, key), last = Array.LastIndexOf(Keys, key);
        // A name that is merged across several columns is still one name.
        while (last > first && continued.Contains(last))
            last--;
        return first == last
            ? first
            : throw table.Error(
                Line, $"columns {first + 1} and {last + 1} are both named {Wording.Quote(Names[first])}. Rename or remove one.");
    }

    /// <summary>Whether the previewed cells of a column are numbers, where they are filled at all.</summary>
    public bool IsNumeric(int column) =>
        Body.Any(row => NumberText.IsNumber(row[column]))
            && Body.All(row => NumberText.IsMissing(row[column]) || NumberText.IsNumber(row[column]));

    /// <summary>
    /// Refuses a header that has more names than any row has cells, if a name too many could have shifted one of the
    /// <paramref name="used"/> columns. That is so unless they are the first ones.
    /// </summary>
    /// <param name="used">The columns that are read.</param>
    /// <param name="byNumber">The option that gives the columns by number, if there is one.</param>
    public void RequireAligned(IEnumerable<int> used, string? byNumber)
    {
        int named = 1 + Array.FindLastIndex(Names, name => name != "");
        if (table.Layout is null || !Body.Any() || Body.Any(row => row.Width >= named))
            return;
        int widest = WidestRowBelow(enough: named);
        HashSet<int> columns = [.. used];
        int lastUsed = columns.DefaultIfEmpty(-1).Max();
        bool followsUnused = Enumerable.Range(0, Math.Min(lastUsed + 1, widest))
            .Any(column => Names[column] != "" && !columns.Contains(column));
        if (widest >= named || !followsUnused)
            return;
        PreviewRow first = Body.First();
        string otherwise = byNumber is null ? "" : $", or give the columns by number, as in {byNumber}";
        throw table.Error(Line, $"the header has {named} names, but no row has more than {Wording.Count(widest, "cell")}, so " +
            $"it is not clear which name belongs to which column. The header has {Wording.List(Names)}, and line {first.Line} " +
            $"has {Wording.List(first.Cells)}. Give each column one name, in quotes if it has spaces{otherwise}.");
    }

    private int WidestRowBelow(int enough)
    {
        int widest = 0;
        using RowSource rows = table.OpenRows();
        while (widest < enough && rows.MoveNext())
            widest = rows.Line > Line ? Math.Max(widest, rows.Count) : 0;
        return widest;
    }

    // Many programs set off their header by a sign such as // or ~, under which the rows have no cell.
    private bool StartsWithMarker(PreviewRow row) =>
        table.Layout is not null && row.Filled > 2 && Markers.Contains(row[0])
        && 2 * Body.Count(each => each.Width < row.Width) > Body.Count();

    private static bool IsPandasIndex(string name) =>
        name.StartsWith("Unnamed: ", StringComparison.Ordinal) || name.StartsWith("__index_level_", StringComparison.Ordinal);
}
