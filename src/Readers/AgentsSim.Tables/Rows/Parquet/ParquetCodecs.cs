using Parquet.Meta;

namespace AgentsSim.Tables;

/// <summary>Which of Parquet's ways of compression the library unpacks correctly.</summary>
internal static class ParquetCodecs
{
    // Under the old codec LZ4, most writers put Hadoop's frames around the data, which the library would take for data.
    private static readonly string[] WritersOfBareLz4 = ["Parquet.Net", "fastparquet"];

    /// <summary>The name of a codec of the row group that cannot be read, if there is one.</summary>
    public static string? Unread(RowGroup group, string? writer) =>
        group.Columns.Select(column => column.MetaData?.Codec).OfType<CompressionCodec>()
            .Where(codec => !IsRead(codec, writer ?? "")).Select(NameOf).FirstOrDefault();

    private static bool IsRead(CompressionCodec codec, string writer) => codec switch
    {
        CompressionCodec.LZ4 => WritersOfBareLz4.Any(name => writer.StartsWith(name, StringComparison.OrdinalIgnoreCase)),
        CompressionCodec.LZO => false,
        _ => Enum.IsDefined(codec),
    };

    private static string NameOf(CompressionCodec codec) => codec == CompressionCodec.LZ4 ? "LZ4 in Hadoop's form" : $"{codec}";
}
