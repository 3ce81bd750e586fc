namespace AgentsSim.Core;

/// <summary>Keeps users' text from acting as commands where it is shown.</summary>
public static class PlainText
{
    /// <summary>Spells out control and direction characters, which a terminal would obey. Line breaks stay.</summary>
    public static string ForTerminal(string text) =>
        string.Concat(
            text.Select(c => Commands(c) ? "\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture) : c.ToString()));

    /// <summary>A CSV cell that a spreadsheet shows as text, never as a formula. Numbers stay numbers.</summary>
    public static string ForCsvCell(string text)
    {
        bool formula = text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        string cell = formula ? "'" + text : text;
        return !cell.Any(",;\t\"\r\n".Contains) ? cell : "\"" + cell.Replace("\"", "\"\"", StringComparison.Ordinal) + "\"";
    }

    private static bool Commands(char c) =>
        (char.IsControl(c) && c != '\n') || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
