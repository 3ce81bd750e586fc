using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using AgentsSim.Common;

namespace AgentsSim.Core;

/// <summary>A record that is stored as JSON. Its <c>format_version</c> lets later releases migrate it.</summary>
public abstract record VersionedFile
{
    public const int CurrentVersion = 1;

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; init; } = CurrentVersion;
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
            RequireKnownVersion(path, JsonSerializer.Deserialize<Header>(stream, Options)?.FormatVersion);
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

    public static void RequireKnownVersion(string path, int? version)
    {
        if (version is null or < 1)
            throw new InputException($"{path}: no valid format_version, so AgentsSim did not write this file. Check the path.");
        if (version > VersionedFile.CurrentVersion)
            throw new InputException($"{path}: format version {version} is newer than this release reads. Update AgentsSim.");
    }

    private static void DropComputedProperties(JsonTypeInfo type)
    {
        List<JsonPropertyInfo> computed = [.. type.Properties.Where(each => each is { Set: null, AssociatedParameter: null })];
        computed.ForEach(property => type.Properties.Remove(property));
    }

    private sealed record Header(int? FormatVersion = null);
}
