using System.Text.Json;

namespace AgentsSim.Core;

/// <summary>Numbers, quotations and lists for messages, which stay short whatever a file holds.</summary>
public static class Wording
{
    private const int MostListed = 8;
    private const int LongestQuote = 50;

    public static string Number(double value, int digits = 3) =>
        double.Parse(value.ToString("g" + digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("g8", CultureInfo.InvariantCulture);

    /// <summary>The least number of so many significant digits that is not below <paramref name="value"/>.</summary>
    public static double RoundUp(double value, int digits)
    {
        if (!double.IsNormal(value))
            return value;
        double step = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits);
        return double.Parse(Number(Math.Ceiling(value / step) * step, digits), CultureInfo.InvariantCulture);
    }

    /// <summary>An enum's value as files spell it.</summary>
    public static string Key(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string Quote(ReadOnlySpan<char> text) =>
        (text.Length <= LongestQuote ? $"'{text}'" : $"'{text[..LongestQuote]}…'").ReplaceLineEndings("\\n");

    public static string List(IEnumerable<string> texts) => List([.. texts], text => Quote(text));

    public static string List<T>(IReadOnlyCollection<T> items, Func<T, string> describe) =>
        string.Join(", ", items.Take(MostListed).Select(describe)) +
        (items.Count > MostListed ? $" and {items.Count - MostListed} more" : "");
}
