using AgentsSim.Common;

namespace AgentsSim.Tables;

/// <summary>
/// A table of any kind. Its reader tells the layout from <see cref="Preview"/>, then streams the rows with
/// <see cref="Read(Header)"/>. Empty rows and comments are passed over.
/// </summary>
public sealed class Table
{
    private const int PreviewRows = 60;

    // Very wide tables get a shorter preview, but one that still reaches past a few title rows.
    private const int PreviewCells = 200_000;
    private const int FewestPreviewRows = 6;

    private readonly string place;
    private readonly Func<RowSource> openRows;
    private readonly Action<string> warn;

    public Table(string place, Func<RowSource> openRows, TextLayout? layout, TableOptions options, Action<string> warn)
    {
        (this.place, this.openRows, Layout, Options, this.warn) = (place, openRows, layout, options, warn);
        List<PreviewRow> preview = [];
        using RowSource rows = openRows();
        for (long cells = 0; !PreviewIsWhole && preview.Count < (cells < PreviewCells ? PreviewRows : FewestPreviewRows);)
        {
            PreviewIsWhole = !rows.MoveNext();
            if (!PreviewIsWhole && !rows.IsEmptyFrom(0))
            {
                preview.Add(PreviewRow.Of(rows));
                cells += preview[^1].Cells.Length;
            }
        }
        Preview = preview;
    }

    /// <summary>The file, and the sheet if there is one.</summary>
    public string Place => place;

    /// <summary>The first rows that are not empty.</summary>
    public IReadOnlyList<PreviewRow> Preview { get; }

    public bool PreviewIsWhole { get; }

    /// <summary>Null unless the table is text.</summary>
    public TextLayout? Layout { get; }

    public TableOptions Options { get; }

    /// <summary>For messages about a table whose columns are not the expected ones.</summary>
    public string DelimiterHint => Layout is null
        ? ""
        : $" Cells were split at each {Layout.Delimiter switch { '\t' => "tab", ' ' => "space", var mark => $"'{mark}'" }}; " +
            $"{Options.Names.Of("delimiter")} changes that.";

    /// <summary>
    /// The first row that <paramref name="fits"/>, so that titles above it are skipped; else the last comment above the
    /// rows, which is where NumPy and SNAP put the names.
    /// </summary>
    public Header? FindHeader(Func<Header, bool> fits)
    {
        IEnumerable<int> aboveData = Enumerable.Range(0, Preview.Count)
            .TakeWhile(index => !IsMostlyNumbers(Preview[index]) || HoldsSettings(index))
            .Where(index => !IsMostlyNumbers(Preview[index]));
        if (aboveData.Select(index => new Header(this, Preview[index], index + 1)).FirstOrDefault(fits) is { } found)
            return LowestRowOf(found, fits);
        if (Layout is not { Comments: [.., string comment] })
            return null;
        string[] names = Layout.Split(comment);
        var commented = new Header(this, new(Layout.PreambleLines, names, names.Length), firstRow: 0);
        return Preview[0].Cells.Length <= names.Length && Preview[0].Width >= names.Length && fits(commented) ? commented : null;
    }

    private static bool IsMostlyNumbers(PreviewRow row) =>
        2 * row.Cells.Count(cell => NumberText.IsNumber(cell)) > row.Filled + 1;

    // NetLogo and others write the settings of a run above the header, as one row of values below a row of their names.
    private bool HoldsSettings(int index)
    {
        bool IsWords(int at) => Preview.ElementAtOrDefault(at) is { } row && !row.Cells.Any(cell => NumberText.IsNumber(cell));
        return IsWords(index - 1) && IsWords(index + 1);
    }

    // Where a header's cells are merged downwards, its last row has the name of every column.
    private Header LowestRowOf(Header header, Func<Header, bool> fits) =>
        Preview.ElementAtOrDefault(header.FirstRow) is { ContinuesAbove: true } next
        && new Header(this, next, header.FirstRow + 1) is var lower && fits(lower)
            ? LowestRowOf(lower, fits)
            : header;

    /// <summary>The rows below a header. A wider row is refused, and a repeat of the header skipped.</summary>
    public TableCursor Read(Header header) => new(this, header.FirstRow, header);

    /// <summary>The rows from a place in the preview on.</summary>
    public TableCursor Read(int firstRow) => new(this, firstRow, header: null);

    public RowSource OpenRows() => openRows();

    /// <summary>The table whose rows <paramref name="view"/> makes of this one's.</summary>
    internal Table Through(Func<RowSource, RowSource> view) => new(place, () => view(openRows()), Layout, Options, warn);

    public string Where(long line) => $"{place}, {(Layout is null ? "row" : "line")} {line}";

    public InputException Error(string message) => new($"{place}: {message}");

    public InputException Error(long line, string message) => new($"{Where(line)}: {message}");

    public void Warn(string message) => warn($"{place}: {message}");

    public void Warn(long line, string message) => warn($"{Where(line)}: {message}");
}
