using Parquet.Meta;

namespace AgentsSim.Tables;

/// <summary>Decodes a column of booleans. The library misreads run-length encoded ones, which version 2 pages hold.</summary>
internal static class ParquetBooleans
{
    /// <summary>Whole pages, until there are as many values as <paramref name="chunk"/> counts.</summary>
    public static List<bool?> Read(Stream stream, ColumnMetaData chunk, bool nullable, int mostRows)
    {
        List<bool?> values = [];
        stream.Position = chunk.DataPageOffset;
        while (values.Count < chunk.NumValues)
        {
            PageHeader page = ParquetInternals.Parse<PageHeader>(stream);
            int rows = page.DataPageHeaderV2?.NumValues ?? page.DataPageHeader!.NumValues;
            if (rows > mostRows - values.Count || page.CompressedPageSize > stream.Length - stream.Position)
                throw new InvalidDataException("a page is larger than its row group");
            byte[] stored = new byte[page.CompressedPageSize];
            stream.ReadExactly(stored);
            values.AddRange(Decode(page, stored, chunk.Codec, nullable, rows));
        }
        return values;
    }

    private static bool?[] Decode(PageHeader page, byte[] stored, CompressionCodec codec, bool nullable, int rows)
    {
        // Version 2 keeps the marks of the nulls apart, uncompressed. Version 1 puts them first, after their length.
        int apart = page.DataPageHeaderV2?.DefinitionLevelsByteLength ?? 0;
        byte[] content = page.DataPageHeaderV2?.IsCompressed == false
            ? stored[apart..]
            : ParquetInternals.Decompress(codec, stored[apart..], page.UncompressedPageSize - apart);
        using var data = new BinaryReader(new MemoryStream(content));
        using var levels = new BinaryReader(new MemoryStream(stored, 0, apart));
        bool[] present = !nullable ? [.. Enumerable.Repeat(true, rows)]
            : page.DataPageHeaderV2 is null ? SizedRuns(data, rows)
            : Runs(levels, rows);

        int count = present.Count(each => each), next = 0;
        bool[] bits = (page.DataPageHeaderV2?.Encoding ?? page.DataPageHeader!.Encoding) switch
        {
            _ when count == 0 => [],
            Encoding.PLAIN => [.. Packed(data, (count + 7) / 8)],
            Encoding.RLE => SizedRuns(data, count),
            _ => throw new InvalidDataException("booleans have no such encoding"),
        };
        return Array.ConvertAll(present, each => each ? bits[next++] : (bool?)null);
    }

    private static bool[] SizedRuns(BinaryReader data, int count)
    {
        long end = data.ReadUInt32() + data.BaseStream.Position;
        bool[] bits = Runs(data, count);
        data.BaseStream.Position = end;
        return bits;
    }

    // A run is one bit repeated, or bytes of eight bits each. The lowest bit of its header tells which.
    private static bool[] Runs(BinaryReader data, int count)
    {
        List<bool> bits = new(count);
        while (bits.Count < count)
        {
            int header = data.Read7BitEncodedInt(), length = header >>> 1;
            IEnumerable<bool> run = header % 2 == 0 ? Enumerable.Repeat(data.ReadByte() != 0, length) : Packed(data, length);
            bits.AddRange(run.Take(count - bits.Count));
        }
        return [.. bits];
    }

    private static IEnumerable<bool> Packed(BinaryReader data, int bytes) =>
        from _ in Enumerable.Range(0, bytes)
        let eight = data.ReadByte()
        from bit in Enumerable.Range(0, 8)
        select ((eight >> bit) & 1) == 1;
}
