using System.Runtime.InteropServices;
using System.Text.Json;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Cli.Conversing;

/// <summary>A caller's line. Whatever is wrong with it is an <see cref="InputException"/>.</summary>
internal sealed class Request(JsonDocument document) : IDisposable
{
    /// <summary>Sums of squares of numbers up to this size stay finite.</summary>
    public const double Largest = 1e100;

    public JsonElement? this[string key] => document.RootElement.TryGetProperty(key, out JsonElement value) ? value : null;

    public static Request Parse(Line line)
    {
        if (line.ExceededLimit is { } limit)
            throw new InputException($"The line is longer than {limit} bytes. Send one round a line.");
        ReadOnlyMemory<byte> text = line.Bytes.Span.StartsWith("\uFEFF"u8) ? line.Bytes[3..] : line.Bytes;
        try
        {
            return System.Text.Unicode.Utf8.IsValid(text.Span)
                ? new(JsonDocument.Parse(text, new() { AllowDuplicateProperties = false }))
                : throw new InputException("The line is not UTF-8 text. Send one JSON object a line.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string place = error is JsonException { BytePositionInLine: { } at } ? $" at byte {at + 1}" : "";
            throw new InputException(
                $"The line is not valid JSON{place}. Send one object a line, each key once, and only finite numbers.", error);
        }
    }

    /// <summary>Refuses all but an object with some of these keys.</summary>
    public void Allow(string example, params string[] keys)
    {
        if (document.RootElement.ValueKind != JsonValueKind.Object)
            throw new InputException($"The line is not a JSON object. Send {example}.");
        foreach (JsonProperty property in document.RootElement.EnumerateObject())
        {
            if (!keys.Contains(property.Name))
                throw new InputException($"The key {Wording.Quote(property.Name)} is not known here. Send {example}.");
        }
    }

    /// <summary>A number for each agent: a list, or little-endian doubles in base64. MATLAB writes a list of one bare.</summary>
    /// <remarks>With <paramref name="allowsNull"/>, an entry may be null, or NaN if it is packed, and is then NaN.</remarks>
    public double[] Numbers(string key, int? agents, bool allowsNull = false)
    {
        double[] numbers = this[key] switch
        {
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(Number)],
            { ValueKind: JsonValueKind.Number } one => [Number(one)],
            { ValueKind: JsonValueKind.String } text when Unpacked(text) is { } packed => packed,
            _ => throw new InputException($"\"{key}\" must be a list of numbers, one for each agent."),
        };
        if (numbers.Length == 0 || numbers.Length != (agents ?? numbers.Length))
        {
            string wanted = agents is { } count ? $"each of the {Wording.Count(count, "agent")}" : "each agent";
            throw new InputException($"\"{key}\" has {Wording.Count(numbers.Length, "number")}. Give one for {wanted}.");
        }
        int wrong =
            Array.FindIndex(numbers, number => !(Math.Abs(number) <= Largest || (allowsNull && double.IsNaN(number))));
        return wrong < 0
            ? numbers
            : throw new InputException($"Entry {wrong + 1} of \"{key}\" is not a finite number of at most 1e100 in size.");
    }

    public string[]? Names(string key) => this[key] switch
    {
        null => null,
        { ValueKind: JsonValueKind.Array } list when list.EnumerateArray().Select(Name).ToArray() is [_, ..] names
            && !names.Any(string.IsNullOrWhiteSpace) && names.Distinct().Count() == names.Length => names,
        _ => throw new InputException($"\"{key}\" must be a list of different names, one for each agent."),
    };

    public void Dispose() => document.Dispose();

    private static string Name(JsonElement value)
    {
        try
        {
            return value.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            return "";
        }
    }

    // What is neither a number nor null becomes a number that is refused.
    private static double Number(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => double.NaN,
        JsonValueKind.Number when value.TryGetDouble(out double number) => number,
        _ => double.PositiveInfinity,
    };

    private static double[]? Unpacked(JsonElement text)
    {
        try
        {
            return text.TryGetBytesFromBase64(out byte[]? bytes) && bytes.Length % sizeof(double) == 0
                ? MemoryMarshal.Cast<byte, double>(bytes).ToArray()
                : null;
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }
}
