using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text.Unicode;
using Parquet.Meta;

namespace AgentsSim.Tables;

/// <summary>
/// What a column's stored integers or bytes stand for: Parquet's logical type. The library can apply it under only some
/// encodings, so it is left to decode the stored type alone.
/// </summary>
internal sealed class ParquetMeaning
{
    private const int LongestDecimal = 64;

    private readonly Kind kind;
    private readonly int scale;
    private readonly long unitsPerSecond;

    private ParquetMeaning(SchemaElement column)
    {
        (LogicalType? type, ConvertedType? old) = (column.LogicalType, column.ConvertedType);
        kind = (type, old) switch
        {
            ({ STRING: not null } or { ENUM: not null }, _) or (_, ConvertedType.UTF8) => Kind.Text,
            ({ INTEGER.IsSigned: false }, _) or (_, ConvertedType.UINT_32 or ConvertedType.UINT_64) => Kind.Unsigned,
            ({ DECIMAL: not null }, _) or (_, ConvertedType.DECIMAL) => Kind.Decimal,
            ({ DATE: not null }, _) or (_, ConvertedType.DATE) => Kind.Date,
            ({ TIME: not null }, _) or (_, ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS) => Kind.Time,
            ({ TIMESTAMP: not null }, _) or (_, ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS) =>
                Kind.Timestamp,
            ({ UUID: not null }, _) => Kind.Uuid,
            ({ FLOAT16: not null }, _) => Kind.Half,
            _ => Kind.Plain,
        };
        scale = Math.Clamp(type?.DECIMAL?.Scale ?? column.Scale ?? 0, 0, 3 * LongestDecimal);
        unitsPerSecond = (type?.TIMESTAMP?.Unit ?? type?.TIME?.Unit, old) switch
        {
            ({ NANOS: not null }, _) => 1_000_000_000,
            ({ MILLIS: not null }, _) or (null, ConvertedType.TIME_MILLIS or ConvertedType.TIMESTAMP_MILLIS) => 1000,
            _ => 1_000_000,
        };
    }

    private enum Kind
    {
        Plain,
        Text,
        Unsigned,
        Decimal,
        Date,
        Time,
        Timestamp,
        Uuid,
        Half,
    }

    public bool IsText => kind == Kind.Text;

    /// <summary>Takes the logical type away from a column of the library's schema, unless it is text.</summary>
    public static ParquetMeaning Take(SchemaElement column)
    {
        var meaning = new ParquetMeaning(column);
        if (column.Type is not null && !meaning.IsText)
            (column.LogicalType, column.ConvertedType) = (null, null);
        return meaning;
    }

    public long Widen(int stored) => kind == Kind.Unsigned ? (uint)stored : stored;

    public string Text(long stored) => kind switch
    {
        Kind.Unsigned => StoredText.Of((ulong)stored),
        Kind.Decimal => Scaled(stored),
        Kind.Date => SinceEpoch((Int128)stored * TimeSpan.TicksPerDay),
        Kind.Timestamp => SinceEpoch(Ticks(stored)),
        Kind.Time => StoredText.Of(new TimeSpan(long.CreateSaturating(Ticks(stored)))),
        _ => StoredText.Of(stored),
    };

    public double? Number(long stored) => kind switch
    {
        Kind.Plain => stored,
        Kind.Unsigned => (ulong)stored,
        Kind.Decimal => double.Parse(Scaled(stored), CultureInfo.InvariantCulture),
        _ => null,
    };

    public string Text(ReadOnlySpan<byte> stored) => (kind, stored.Length) switch
    {
        (Kind.Decimal, <= LongestDecimal) => Scaled(new BigInteger(stored, isUnsigned: false, isBigEndian: true)),
        (Kind.Uuid, 16) => new Guid(stored, bigEndian: true).ToString(),
        (Kind.Half, 2) => StoredText.Of(BinaryPrimitives.ReadHalfLittleEndian(stored)),
        _ when Utf8.IsValid(stored) && !stored.Contains((byte)0) => System.Text.Encoding.UTF8.GetString(stored),
        _ => "0x" + Convert.ToHexStringLower(stored),
    };

    public double? Number(ReadOnlySpan<byte> stored) => (kind, stored.Length) switch
    {
        (Kind.Decimal, <= LongestDecimal) => double.Parse(Text(stored), CultureInfo.InvariantCulture),
        (Kind.Half, 2) => (double)BinaryPrimitives.ReadHalfLittleEndian(stored),
        _ => null,
    };

    // Databases keep infinity as the largest number that there is.
    private static string SinceEpoch(Int128 ticks)
    {
        ticks += DateTime.UnixEpoch.Ticks;
        return ticks < 0 ? "-infinity" : ticks > DateTime.MaxValue.Ticks ? "infinity" : StoredText.Of(new DateTime((long)ticks));
    }

    private Int128 Ticks(long stored) => (Int128)stored * TimeSpan.TicksPerSecond / unitsPerSecond;

    private string Scaled(BigInteger unscaled)
    {
        string digits = StoredText.Of(BigInteger.Abs(unscaled)).PadLeft(scale + 1, '0');
        return (unscaled.Sign < 0 ? "-" : "") + (scale == 0 ? digits : digits.Insert(digits.Length - scale, "."));
    }
}
