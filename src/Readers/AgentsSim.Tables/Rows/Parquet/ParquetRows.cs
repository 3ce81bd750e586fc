using AgentsSim.Common;
using AgentsSim.Core;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace AgentsSim.Tables;

/// <summary>
/// A Parquet file as a table: its column names, then its rows. One row group is in memory at a time, and of that only
/// the columns that are asked for.
/// </summary>
internal sealed class ParquetRows : RowSource
{
    private const long MostCellsInGroup = 200_000_000;

    private readonly InputFile file;
    private readonly Stream stream;
    private readonly Action<string> warn;
    private ParquetReader? reader;
    private ParquetColumn[] columns = [];
    private long unpacked;
    private int nextGroup;
    private int rowsInGroup;
    private int row;

    public ParquetRows(InputFile file, Action<string> warn) =>
        (this.file, this.warn, stream, Line) = (file, warn, file.OpenSeekable(), -1);

    public override bool MayRepeatHeader => false;

    public override bool MoveNext()
    {
        Line++;
        if (++row < rowsInGroup)
            return true;
        try
        {
            return reader is null ? ReadNames() : OpenGroup();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw file.Error("the Parquet file is damaged or cut short. Export it again, or as CSV.", error);
        }
    }

    public override double? Stored(int column) => column < Count && Line > 0 ? columns[column].All()?.Number(row) : null;

    public override ReadOnlySpan<char> Glimpse(int column)
    {
        if (Line == 0)
            return Cell(column);
        ParquetColumn each = columns[column];
        if (each.Through(row) is { } cells)
            return NameText.Trim(cells.Text(row));
        if (Line == 1 && !each.IsNested)
            warn($"{file.Path}: the column {Wording.Quote(each.Name)} cannot be decoded, so it cannot be used.");
        return "(not read)";
    }

    // The columns in use mostly settle the question, and then the others stay packed.
    public override bool IsEmptyFrom(int column)
    {
        for (int at = column; at < Count; at++)
        {
            if (Line == 0 || (columns[at].IsUsed && HasValue(columns[at])))
                return false;
        }
        return column >= Count || !columns.Skip(column).Any(HasValue);
    }

    public override void Dispose() => stream.Dispose();

    protected override ReadOnlySpan<char> Cell(int column)
    {
        ParquetColumn each = columns[column];
        return NameText.Trim(Line == 0 ? each.Name : (each.All() ?? throw Unreadable(each)).Text(row));
    }

    private bool HasValue(ParquetColumn column) =>
        column.Through(row) is not { } cells || cells.Number(row) is not null || !NameText.Trim(cells.Text(row)).IsEmpty;

    private InputException Unreadable(ParquetColumn column) => file.Error(column.IsNested
        ? $"the column {Wording.Quote(column.Name)} holds lists or records, not single values. Flatten it, and export it again."
        : $"the column {Wording.Quote(column.Name)} is damaged or in an encoding that is not read. Export it again, or as CSV.");

    private bool ReadNames()
    {
        var guarded = new ParquetGuard(stream);
        guarded.RequireSoundFooter();
        reader = ParquetInternals.Wait(() => ParquetReader.CreateAsync(guarded, new() { TreatByteArrayAsString = false }));
        Dictionary<SchemaElement, ParquetMeaning> meanings =
            reader.Metadata!.Schema.ToDictionary(each => each, ParquetMeaning.Take);
        columns =
        [
            .. reader.Schema.Fields.Select(field => new ParquetColumn(
                field, field is DataField { SchemaElement: { } element } ? meanings[element] : null, guarded)),
        ];
        (Count, rowsInGroup, row) = (columns.Length, 1, 0);
        return Count > 0;
    }

    private bool OpenGroup()
    {
        while (nextGroup < reader!.RowGroupCount)
        {
            ParquetRowGroupReader group = reader.OpenRowGroupReader(nextGroup++);
            if (group.RowCount > MostCellsInGroup / columns.Length)
            {
                throw file.Error(
                    $"a row group is past the limit of {Wording.Count(MostCellsInGroup, "cell")}. Write smaller row groups.");
            }
            if (ParquetCodecs.Unread(group.RowGroup, reader.Metadata!.CreatedBy) is { } codec)
            {
                throw file.Error($"it is compressed with the codec {codec}, which is not read. " +
                    "Export it again with Snappy, Zstandard, gzip, Brotli or LZ4_RAW, or as CSV.");
            }
            // A long run of equal or absent values takes no room in the file, but does in memory.
            unpacked += Math.Max(group.RowGroup.TotalByteSize, group.RowCount * columns.Length * sizeof(int));
            file.RequireModestPacking(stream.Length, unpacked);
            (rowsInGroup, row) = (checked((int)(uint)group.RowCount), 0);
            if (rowsInGroup == 0)
                continue;
            foreach (ParquetColumn column in columns)
                column.Enter(group);
            return true;
        }
        return false;
    }
}
