using System.CommandLine;
using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Designing;

/// <summary>A flag's number for each agent: one for all, a list, or the name of a file.</summary>
internal sealed record AgentValues(string Flag, double[]? Listed, string? File)
{
    public int? Count => Listed?.Length;

    public static AgentValues? Of(ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is { } text ? Parse(flag.Name, text) : null;

    public static AgentValues Parse(string flag, string text) =>
        Numbers(text) is { } listed ? new(flag, listed, null)
        : Path.Exists(InputFile.FileOf(text)) ? new(flag, null, text)
        : throw new InputException($"{flag} '{text}' is neither a list of numbers, such as 4,5.2,7, nor a file. Check it.");

    /// <summary>
    /// Numbers parted by commas or spaces; or by semicolons, and then a comma is a decimal mark. Null if they are not.
    /// </summary>
    public static double[]? Numbers(string text)
    {
        string list = text.Trim().TrimStart('[').TrimEnd(']').Replace('−', '-');
        string[] cells =
            list.Contains(';') ? list.Replace(',', '.').Split(';')
            : list.Contains(',') ? list.Split(',')
            : list.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        double[] numbers = Array.ConvertAll(cells, Number);
        return numbers.Length > 0 && !numbers.Any(double.IsNaN) ? numbers : null;
    }

    public double[] For(AgentQuantity quantity, IReadOnlyList<string> names, TableOptions tables, Action<string> warn)
    {
        if (Listed is null)
            return TargetFile.Read(File!, names, tables, warn, quantity);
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

    private static double Number(string cell) => cell.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        _ => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN,
    };
}
