using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;

namespace AgentsSim.Hosting.Cluster.Files;

/// <summary>
/// Writes a short array as a list on one line, and a long one as <c>{"count": N, "zlib": [BLOCK, …]}</c>, where each block
/// is the little-endian bytes of up to 65,536 numbers, compressed and in base64. Either form is read at any length.
/// </summary>
internal sealed class PackedArrays<T> : JsonConverter<T[]> where T : unmanaged
{
    private const int MostListed = 10_000;
    private const int BlockLength = 1 << 16;

    // An open bound is infinite.
    private readonly JsonSerializerOptions listed = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options)
    {
        if (value.Length <= MostListed)
            writer.WriteRawValue(JsonSerializer.SerializeToUtf8Bytes(value, listed));
        else
            JsonSerializer.Serialize(writer, new Packed(value.Length, [.. value.Chunk(BlockLength).Select(Compress)]), options);
    }

    public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return reader.TokenType == JsonTokenType.StartArray
                ? JsonSerializer.Deserialize<T[]>(ref reader, listed)!
                : Unpack(JsonSerializer.Deserialize<Packed>(ref reader, options)!);
        }
        catch (Exception error) when (error is JsonException or InvalidDataException or IOException)
        {
            // Without a path of its own, the exception is given the array's place in the file.
            throw new JsonException(null, error);
        }
    }

    private static byte[] Compress(T[] block)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }))
            zlib.Write(MemoryMarshal.AsBytes(block.AsSpan()));
        return packed.ToArray();
    }

    private static T[] Unpack(Packed packed)
    {
        if (packed.Count is < 0 or > NetworkBuilder.MaxLinks
            || packed.Zlib.Length != (packed.Count + BlockLength - 1) / BlockLength)
            throw new InvalidDataException();
        var values = new T[packed.Count];
        for (int block = 0, first = 0; first < values.Length; block++, first += BlockLength)
        {
            using var zlib = new ZLibStream(new MemoryStream(packed.Zlib[block] ?? []), CompressionMode.Decompress);
            zlib.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan(first, Math.Min(BlockLength, values.Length - first))));
            // Reading to the end also checks zlib's checksum.
            if (zlib.ReadByte() >= 0)
                throw new InvalidDataException();
        }
        return values;
    }

    private sealed record Packed(int Count, byte[]?[] Zlib);
}
