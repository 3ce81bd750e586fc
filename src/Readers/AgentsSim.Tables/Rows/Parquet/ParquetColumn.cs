using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace AgentsSim.Tables;

/// <summary>The decoded cells of a column, by row: as a CSV file would show them, and as numbers where they are such.</summary>
internal sealed record ParquetCells(int Rows, Func<int, string?> Text, Func<int, double?> Number);

/// <summary>One column of the current row group, decoded when and as far as it is asked for.</summary>
internal sealed class ParquetColumn(Field source, ParquetMeaning? meaning, Stream stream)
{
    // More than a table's preview holds.
    private const int FirstRows = 64;

    private ParquetRowGroupReader? group;
    private ParquetCells? cells;
    private bool failed;

    public string Name => source.Name;

    public bool IsNested { get; } = source is not DataField { IsArray: false };

    /// <summary>Whether a reader has asked for its values, in any row group.</summary>
    public bool IsUsed { get; private set; }

    private DataField Data => (DataField)source;

    private int RowCount { get; set; }

    public void Enter(ParquetRowGroupReader next) =>
        (group, cells, failed, RowCount) = (next, null, IsNested, (int)next.RowCount);

    /// <summary>Null if the column cannot be decoded.</summary>
    public ParquetCells? All()
    {
        IsUsed = true;
        return Through(RowCount - 1);
    }

    /// <summary>The cells up to this row at least. For one of the first rows, only the first page is decoded.</summary>
    public ParquetCells? Through(int row)
    {
        if (!failed && !(row < cells?.Rows))
        {
            cells = TryDecode(row < FirstRows && !IsUsed ? Math.Min(FirstRows, RowCount) : RowCount);
            failed = cells is null;
        }
        return cells;
    }

    // On damaged data the library throws exceptions of every type.
    private ParquetCells? TryDecode(int rows)
    {
        try
        {
            return Decode(group!.GetMetadata(Data)!.MetaData!, rows);
        }
        catch (Exception)
        {
            return null;
        }
    }

    private ParquetCells Decode(ColumnMetaData chunk, int rows)
    {
        // The library reads pages until it has this many values. It would also decode the statistics, which are of no use.
        (chunk.NumValues, chunk.Statistics) = (rows, null);
        ParquetMeaning how = meaning!;
        return chunk.Type switch
        {
            Parquet.Meta.Type.BOOLEAN => Booleans(ParquetBooleans.Read(stream, chunk, Data.IsNullable, RowCount), rows),
            Parquet.Meta.Type.INT32 =>
                Read<int>(rows, value => how.Text(how.Widen(value)), value => how.Number(how.Widen(value))),
            Parquet.Meta.Type.INT64 => Read<long>(rows, how.Text, how.Number),
            Parquet.Meta.Type.INT96 => Read<DateTime>(rows, StoredText.Of, _ => null),
            Parquet.Meta.Type.FLOAT => Read<float>(rows, value => StoredText.Of(value), value => value),
            Parquet.Meta.Type.DOUBLE => Read<double>(rows, value => StoredText.Of(value), value => value),
            _ when how.IsText => Read<ReadOnlyMemory<char>>(rows, text => text.ToString(), _ => null),
            _ => Read<ReadOnlyMemory<byte>>(rows, bytes => how.Text(bytes.Span), bytes => how.Number(bytes.Span)),
        };
    }

    private static ParquetCells Booleans(List<bool?> values, int rows) =>
        new(rows, row => values[row] switch { true => "true", false => "false", null => null }, _ => null);

    private ParquetCells Read<T>(int rows, Func<T, string> text, Func<T, double?> number) where T : struct
    {
        var values = new T[RowCount];
        int[]? present = Data.IsNullable ? new int[RowCount] : null;
        ParquetInternals.Wait(async () =>
        {
            await group!.ReadRawAsync<T>(Data, values, present is null ? default(Memory<int>?) : present, repetitionLevels: null);
            return values;
        });
        if (present is null)
            return new(rows, row => text(values[row]), row => number(values[row]));
        // The values come without gaps for the nulls.
        for (int row = rows - 1, next = rows - present.AsSpan(0, rows).Count(0); row >= 0; row--)
            values[row] = present[row] == 0 ? default : values[--next];
        return new(
            rows, row => present[row] == 0 ? null : text(values[row]), row => present[row] == 0 ? null : number(values[row]));
    }
}
