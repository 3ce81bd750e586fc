using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>The names of a table's columns. They are found whatever their letter case, spacing and units in brackets.</summary>
public sealed class Header
{
    private readonly Table table;
    private readonly HashSet<int> continued;

    public Header(Table table, PreviewRow row, int firstRow)
    {
        (this.table, continued, Line, FirstRow) = (table, row.ContinuedColumns, row.Line, firstRow);
        // R's write.table quotes the names, and writes none above the row names.
        bool lacksCorner = row.StartsQuoted && Body.Any() && Body.All(each => each.StartsQuoted && each.Width == row.Width + 1);
        IEnumerable<string> names = Enumerable.Range(0, row.Width)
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

    private static bool IsPandasIndex(string name) =>
        name.StartsWith("Unnamed: ", StringComparison.Ordinal) || name.StartsWith("__index_level_", StringComparison.Ordinal);
}
