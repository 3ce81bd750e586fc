using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using AgentsSim.Core;
using AgentsSim.Design;

namespace AgentsSim.Cli.Conversing;

/// <summary>Composes the lines that a caller reads.</summary>
internal static class Reply
{
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static byte[] Of(Action<Utf8JsonWriter> fields)
    {
        var line = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(line, Readable))
        {
            json.WriteStartObject();
            fields(json);
            json.WriteEndObject();
        }
        return [.. line.WrittenSpan, (byte)'\n'];
    }

    public static byte[] Error(string message) => Of(json => json.WriteString("error", message));

    /// <summary>An error that ends the run.</summary>
    public static byte[] Fatal(string message, ExitCode code) => Of(json =>
    {
        json.WriteString("error", message);
        json.WriteNumber("exit_code", (int)code);
    });

    /// <summary>JSON has no infinity, so in a list such a number is null.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string key, double[] numbers, bool packed = false)
    {
        if (packed)
        {
            json.WriteBase64String(key, MemoryMarshal.AsBytes(numbers.AsSpan()));
            return;
        }
        json.WriteStartArray(key);
        foreach (double number in numbers)
        {
            if (double.IsFinite(number))
                json.WriteNumberValue(number);
            else
                json.WriteNullValue();
        }
        json.WriteEndArray();
    }

    public static void WriteLimits(this Utf8JsonWriter json, string key, double[]? min, double[]? max)
    {
        if (min is null || max is null)
        {
            json.WriteNull(key);
            return;
        }
        json.WriteStartObject(key);
        json.WriteNumbers("min", min);
        json.WriteNumbers("max", max);
        json.WriteEndObject();
    }

    /// <summary>A limit that is none is left out. Weights never change, so only the greeting has them.</summary>
    public static void WriteCaps(this Utf8JsonWriter json, IEnumerable<Cap> caps, bool withWeights)
    {
        json.WriteStartArray("caps");
        foreach (Cap cap in caps)
        {
            json.WriteStartObject();
            json.WriteString("name", cap.Name);
            if (withWeights)
                json.WriteNumbers("weights", cap.Weights);
            if (double.IsFinite(cap.Min))
                json.WriteNumber("min", cap.Min);
            if (double.IsFinite(cap.Max))
                json.WriteNumber("max", cap.Max);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>As the run folder's files would hold it, but on one line.</summary>
    public static void WriteStored<T>(this Utf8JsonWriter json, string key, T value)
    {
        json.WritePropertyName(key);
        JsonSerializer.Serialize(json, value, JsonFile.Options);
    }
}
