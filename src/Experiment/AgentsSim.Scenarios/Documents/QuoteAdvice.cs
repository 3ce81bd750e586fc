using System.Text.RegularExpressions;

namespace AgentsSim.Scenarios.Documents;

/// <summary>Recognizes a line of YAML that fails because its text needs quotes, or other ones.</summary>
internal static partial class QuoteAdvice
{
    /// <summary>What to do about the line; null if quotes do not seem to be the cause.</summary>
    public static string? For(string line)
    {
        string content = line.Split(" #")[0].TrimEnd();
        if (WindowsPath().IsMatch(content))
            return "Between double quotes, a backslash starts an escape. Put the path in single quotes, or write it with '/'.";
        Match pair = KeyAndText().Match(content);
        string key = pair.Groups["key"].Value;
        string text = pair.Groups["text"].Value;
        if (pair.Success && NeedsQuotes(key, text))
        {
            string quoted = text.Replace("'", "''", StringComparison.Ordinal);
            return $"Put the whole text in quotes, as in {key}: '{Excerpt.Of(quoted)}'. " +
                "If the line holds several keys, give each a line of its own.";
        }
        return BareFormula().IsMatch(content)
            ? "Put the formula in quotes, as in response: 's > 0 ? d + u : d'."
            : null;
    }

    private static bool NeedsQuotes(string key, string text)
    {
        // Brackets and quotes that are left open have a message of their own. A formula is never a list.
        if (text[0] is '[' or '{' or '"' or '\'')
            return text[0] == '[' && key.Equals("response", StringComparison.OrdinalIgnoreCase);
        return text[0] is '%' or '@' or '`' || text.StartsWith("- ", StringComparison.Ordinal)
            || text.EndsWith(':') || text.Contains(": ", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^[\s-]*(?<key>\w+):\s+(?<text>\S.*)$")]
    private static partial Regex KeyAndText();

    [GeneratedRegex(@"\b(file|agents|npy):\s+""[^""]*\\")]
    private static partial Regex WindowsPath();

    [GeneratedRegex(@"[{,]\s*response:\s+[^""'\s][^,}]*[?:(\[]")]
    private static partial Regex BareFormula();
}
