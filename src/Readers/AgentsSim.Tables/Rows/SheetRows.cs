using System.Text;
using AgentsSim.Common;
using ExcelDataReader;

namespace AgentsSim.Tables;

/// <summary>One sheet of an xlsx workbook.</summary>
internal sealed class SheetRows : RowSource
{
    private readonly InputFile file;
    private readonly WorkbookScan scan;
    private readonly Stream stream;
    private readonly IExcelDataReader reader;
    private MergedCells? merged;

    public SheetRows(InputFile file, WorkbookScan scan, int sheet)
    {
        // The library asks for a code page even where it needs none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        (this.file, this.scan, stream) = (file, scan, file.OpenSeekable());
        try
        {
            reader = Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(stream));
            for (int skipped = 0; skipped < sheet; skipped++)
                Guarded(reader.NextResult);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public static List<(string Name, bool Visible)> SheetsOf(InputFile file, WorkbookScan scan)
    {
        using var rows = new SheetRows(file, scan, 0);
        List<(string, bool)> sheets = [];
        for (bool more = rows.reader.ResultsCount > 0; more; more = rows.Guarded(rows.reader.NextResult))
            sheets.Add((rows.reader.Name ?? "", rows.reader.VisibleState is null or "visible"));
        return sheets;
    }

    public override bool MoveNext()
    {
        if (!Guarded(reader.Read))
            return false;
        if (Line++ == 0)
        {
            CellRange[] ranges = reader.MergeCells ?? [];
            Count = ranges.Select(range => Math.Min(range.ToColumn + 1, WorkbookScan.ExcelColumns))
                .Append(reader.FieldCount).Max();
            merged = ranges.Length > 0 ? new(ranges, Count) : null;
        }
        merged?.Advance(Own);
        return true;
    }

    public override double? Stored(int column) => column < Count && Value(column) is double value ? value : null;

    public override bool ContinuesAbove(int column) => merged?.ContinuesAbove(column) ?? false;

    public override bool ContinuesLeft(int column) => merged?.ContinuesLeft(column) ?? false;

    public override void Dispose()
    {
        reader.Dispose();
        stream.Dispose();
    }

    protected override ReadOnlySpan<char> Cell(int column) =>
        Value(column) is { } value ? NameText.Trim(StoredText.Of(value)) : [];

    private object? Value(int column) => merged is not null && merged.IsCovered(column) ? merged.ValueOf(column) : Own(column);

    private object? Own(int column)
    {
        if (scan.Unknown(reader.Name, Line, column + 1) is { } unknown)
            return unknown;
        return column < reader.FieldCount && reader.GetValue(column) is { } value and not "" ? value : null;
    }

    // On a damaged file the library throws exceptions of every type.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw WorkbookScan.Damaged(file, error);
        }
    }
}
