using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace AgentsSim.Core;

/// <summary>Hashes by which a checkpoint knows its setup.</summary>
public static class Fingerprint
{
    private static readonly JsonSerializerOptions Options = new(JsonFile.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        Converters = { new Digested<double>(), new Digested<int>() },
    };

    /// <summary>
    /// Covers every field of a stored record. A field that is null, zero or false leaves no trace, so one that is added later
    /// does not estrange older checkpoints.
    /// </summary>
    public static byte[] Of<T>(T stored) => OfBytes(writer => JsonSerializer.Serialize(writer.BaseStream, stored, Options));

    public static byte[] OfBytes(Action<BinaryWriter> describe)
    {
        using var hash = SHA256.Create();
        using (var writer = new BinaryWriter(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write)))
            describe(writer);
        return hash.Hash!;
    }

    // Millions of numbers would take seconds to write as text.
    private sealed class Digested<T> : JsonConverter<T[]> where T : unmanaged
    {
        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(SHA256.HashData(MemoryMarshal.AsBytes(value.AsSpan())));

        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("A hash cannot be read back.");
    }
}
