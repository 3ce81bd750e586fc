using System.Globalization;

namespace AgentsSim.Tables;

/// <summary>Pieces of messages that stay short whatever a file holds.</summary>
internal static class Wording
{
    private const int LongestQuote = 50;
    private const int LongestList = 8;

    public static string Quote(ReadOnlySpan<char> text) =>
        (text.Length <= LongestQuote ? $"'{text}'" : $"'{text[..LongestQuote]}…'").ReplaceLineEndings(" ");

    public static string List(IEnumerable<string> items)
    {
        List<string> all = [.. items];
        string shown = string.Join(", ", all.Take(LongestList).Select(item => Quote(item)));
        return all.Count <= LongestList ? shown : $"{shown} and {all.Count - LongestList} more";
    }

    public static string Count(long count, string noun) =>
        count.ToString("N0", CultureInfo.InvariantCulture) + " " + noun + (count == 1 ? "" : "s");
}
