using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Designing;

/// <summary>A flag's number for each agent: one for all, a list, a JSON object by name, or the name of a file.</summary>
internal sealed record AgentValues(string Flag, double[]? Listed, string? File)
{
    /// <summary>The agent that each of <see cref="Listed"/> is for. Without them, the list goes by position.</summary>
    public string[]? Labels { get; init; }

    public int? Count => Listed?.Length;

    public static AgentValues? Of(ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is { } text ? Parse(flag.Name, text) : null;

    /// <summary>With <paramref name="allowsNull"/>, an entry of a list or an object may be null, and is then NaN.</summary>
    public static AgentValues Parse(string flag, string text, bool allowsNull = false)
    {
        if (Numbers(text, allowsNull) is { } listed)
            return new(flag, listed, null);
        if (Path.Exists(InputFile.FileOf(text)))
            return new(flag, null, text);
        if (text.StartsWith('{'))
            return ByName(flag, text, allowsNull);
        throw new InputException($"{flag} '{text}' is neither a list of numbers, such as 4,5.2,7, nor a file. Check it.");
    }

    /// <summary>
    /// Numbers parted by commas or spaces; or by semicolons, and then a comma is a decimal mark. Null if they are not.
    /// </summary>
    public static double[]? Numbers(string text, bool allowsNull = false)
    {
        string list = text.Trim().TrimStart('[').TrimEnd(']').Replace('−', '-');
        string[] cells =
            list.Contains(';') ? list.Replace(',', '.').Split(';')
            : list.Contains(',') ? list.Split(',')
            : list.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        double[] numbers = Array.ConvertAll(cells, Number);
        bool IsRead(string cell, int place) => !double.IsNaN(numbers[place]) || (allowsNull && IsNull(cell));
        return numbers.Length > 0 && cells.Select(IsRead).All(isRead => isRead) ? numbers : null;
    }

    public double[] For(AgentQuantity quantity, IReadOnlyList<string> names, TableOptions tables, Action<string> warn)
    {
        if (Listed is null)
            return TargetFile.Read(File!, names, tables, warn, quantity);
        if (Labels is not null)
            return Array.ConvertAll(ExactNames.Places(names, Labels, fault => new($"{Flag} {fault}")), place => Listed[place]);
        if (Listed is [double forAll])
            return [.. Enumerable.Repeat(forAll, names.Count)];
        if (Listed.Length != names.Count)
        {
            throw new InputException(
                $"{Flag} has {Listed.Length} numbers, but the log has {Wording.Count(names.Count, "agent")}. Give one for " +
                $"each, in the order {Wording.List(names)}, or one for all.");
        }
        if (NameOrder.Remark(Flag, names, Listed) is { } remark)
            warn(remark);
        return Listed;
    }

    // JSON has no infinity, so a number may also stand in quotes.
    private static AgentValues ByName(string flag, string text, bool allowsNull)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            JsonProperty[] entries = [.. document.RootElement.EnumerateObject()];
            string[] labels = Array.ConvertAll(entries, entry => entry.Name);
            double[] numbers = Array.ConvertAll(entries, entry => Number(entry.Value.ToString()));
            bool IsWrong(JsonProperty entry) =>
                double.IsNaN(Number(entry.Value.ToString())) && !(allowsNull && IsNull(entry.Value.GetRawText().Trim('"')));
            int wrong = Array.FindIndex(entries, IsWrong);
            if (wrong >= 0)
                throw new InputException($"{flag} has no number for {Wording.Quote(labels[wrong])}. Give each agent one.");
            if (labels.Length == 0 || labels.Any(string.IsNullOrWhiteSpace))
                throw new InputException($"{flag} lacks a name. Give each agent's name and its number.");
            return new(flag, numbers, null) { Labels = labels };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($$"""{{flag}} is not valid JSON. Give numbers by name as in {"Ann": 4, "Bo": 5}.""", error);
        }
    }

    private static bool IsNull(string cell) => cell.Trim().ToUpperInvariant() is "NULL" or "NONE";

    private static double Number(string cell) => cell.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        _ => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN,
    };
}
