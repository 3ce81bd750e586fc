using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace AgentsSim.Core;

/// <summary>The newest version of a stored format. Each format counts its own.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FormatAttribute(int version) : Attribute
{
    public int Version => version;

    public static int Of(Type stored) => stored.GetCustomAttribute<FormatAttribute>()!.Version;
}

/// <summary>
/// The layout of a JSON file, marked with its <see cref="FormatAttribute"/>. Renaming a field changes the format.
/// </summary>
public abstract record VersionedFile
{
    protected VersionedFile() => FormatVersion = FormatAttribute.Of(GetType());

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; init; }
}

/// <summary>Reads and writes the product's JSON files: snake_case names, exact numbers, a checked version.</summary>
public static class JsonFile
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { DropComputedProperties } },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    public static void Write<T>(string path, T value, bool ownerOnly = false, JsonSerializerOptions? options = null)
        where T : VersionedFile =>
        AtomicFile.Write(path, stream =>
        {
            JsonSerializer.Serialize(stream, value, options ?? Options);
            stream.WriteByte((byte)'\n');
        }, ownerOnly);

    public static T Read<T>(string path, JsonSerializerOptions? options = null) where T : VersionedFile
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: no such file. Check the path.");
        try
        {
            using FileStream stream = File.OpenRead(path);
            RequireKnownVersion(path, VersionIn(stream), newest: FormatAttribute.Of(typeof(T)));
            stream.Position = 0;
            return JsonSerializer.Deserialize<T>(stream, options ?? Options)!;
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}, line {error.LineNumber + 1}: the file is damaged or of another kind (at {error.Path}). " +
                "Restore it, or run the command that wrote it again.", error);
        }
    }

    public static void RequireKnownVersion(string path, int? version, int newest)
    {
        if (version is null or < 1)
            throw new InputException($"{path}: no valid format_version, so AgentsSim did not write this file. Check the path.");
        if (version > newest)
            throw new InputException($"{path}: format version {version} is newer than this release reads. Update AgentsSim.");
    }

    // We write it first, which spares a large file a second reading. An editor may have moved it.
    private static int? VersionIn(FileStream stream)
    {
        ReadOnlySpan<byte> opening = "{\n  \"format_version\": "u8;
        Span<byte> start = stackalloc byte[opening.Length + 2];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (start.StartsWith(opening) && start[^2..] is [>= (byte)'1' and <= (byte)'9' and var digit, (byte)','])
            return digit - '0';
        stream.Position = 0;
        return JsonSerializer.Deserialize<Header>(stream, Options)?.FormatVersion;
    }

    private static void DropComputedProperties(JsonTypeInfo type)
    {
        List<JsonPropertyInfo> computed = [.. type.Properties.Where(each => each is { Set: null, AssociatedParameter: null })];
        computed.ForEach(property => type.Properties.Remove(property));
    }

    private sealed record Header(int? FormatVersion = null);
}
