using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Core;
using Parquet;
using Parquet.Schema;

namespace AgentsSim.Tables;

/// <summary>A Parquet file as a table: its column names, then its rows. One row group is in memory at a time.</summary>
internal sealed class ParquetRows : RowSource
{
    private const long MostCellsInGroup = 200_000_000;

    private readonly InputFile file;
    private readonly Stream stream;
    private DataField[] fields = [];
    private ParquetReader? reader;
    private Column[] columns = [];
    private long unpacked;
    private int nextGroup;
    private int rowsInGroup;
    private int row;

    public ParquetRows(InputFile file) => (this.file, stream, Line) = (file, file.OpenSeekable(), -1);

    public override bool MoveNext()
    {
        Line++;
        if (++row < rowsInGroup)
            return true;
        try
        {
            // The library is asynchronous only, and must not resume on the caller's scheduler while the caller waits.
            return Task.Run(() => reader is null ? ReadNamesAsync() : ReadGroupAsync()).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw file.Error(
                "the Parquet file is damaged, cut short or in an encoding that is not read. Export it again, or as CSV.", error);
        }
    }

    public override double? Stored(int column) => column < Count ? columns[column].Number(row) : null;

    public override void Dispose() => stream.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) => NameText.Trim(columns[column].Text(row));

    private async Task<bool> ReadNamesAsync()
    {
        var guarded = new ParquetGuard(stream);
        guarded.RequireSoundFooter();
        reader = await ParquetReader.CreateAsync(guarded);
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        columns = [.. fields.Select(field => new Column(_ => field.Name, _ => null))];
        (Count, rowsInGroup, row) = (fields.Length, 1, 0);
        return Count > 0;
    }

    private async Task<bool> ReadGroupAsync()
    {
        while (nextGroup < reader!.RowGroupCount)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(nextGroup++);
            if (group.RowCount > MostCellsInGroup / fields.Length)
            {
                throw file.Error(
                    $"a row group is past the limit of {Wording.Count(MostCellsInGroup, "cell")}. Write smaller row groups.");
            }
            // A long run of equal or absent values takes no room in the file, but does in memory.
            unpacked += Math.Max(group.RowGroup.TotalByteSize, group.RowCount * fields.Length * sizeof(int));
            file.RequireModestPacking(stream.Length, unpacked);
            (rowsInGroup, row) = ((int)group.RowCount, 0);
            if (rowsInGroup == 0)
                continue;
            for (int column = 0; column < fields.Length; column++)
                columns[column] = await ReadColumnAsync(group, fields[column]);
            return true;
        }
        return false;
    }

    private async Task<Column> ReadColumnAsync(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string?[rowsInGroup];
            await group.ReadAsync(field, texts.AsMemory());
            return new(at => texts[at], _ => null);
        }
        return await (Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => ReadValuesAsync<double>(group, field, value => value),
            TypeCode.Single => ReadValuesAsync<float>(group, field, value => value),
            TypeCode.Decimal => ReadValuesAsync<decimal>(group, field, value => (double)value),
            TypeCode.Int64 => ReadValuesAsync<long>(group, field, value => value),
            TypeCode.Int32 => ReadValuesAsync<int>(group, field, value => value),
            TypeCode.Int16 => ReadValuesAsync<short>(group, field, value => value),
            TypeCode.SByte => ReadValuesAsync<sbyte>(group, field, value => value),
            TypeCode.UInt64 => ReadValuesAsync<ulong>(group, field, value => value),
            TypeCode.UInt32 => ReadValuesAsync<uint>(group, field, value => value),
            TypeCode.UInt16 => ReadValuesAsync<ushort>(group, field, value => value),
            TypeCode.Byte => ReadValuesAsync<byte>(group, field, value => value),
            TypeCode.DateTime => ReadValuesAsync<DateTime>(group, field, _ => null),
            // No reader needs other types, and the library fails on some writers' booleans.
            _ => Task.FromResult(new Column(_ => $"({field.ClrType.Name})", _ => null)),
        });
    }

    private async Task<Column> ReadValuesAsync<T>(ParquetRowGroupReader group, DataField field, Func<T, double?> number)
        where T : struct, IConvertible
    {
        if (!field.IsNullable)
        {
            var values = new T[rowsInGroup];
            await group.ReadAsync(field, values.AsMemory());
            return new(at => values[at].ToString(CultureInfo.InvariantCulture), at => number(values[at]));
        }
        var optional = new T?[rowsInGroup];
        await group.ReadAsync(field, optional.AsMemory());
        return new(
            at => optional[at]?.ToString(CultureInfo.InvariantCulture), at => optional[at] is { } value ? number(value) : null);
    }

    private sealed record Column(Func<int, string?> Text, Func<int, double?> Number);
}
