namespace AgentsSim.Core;

/// <summary>Keeps users' text from acting as commands where it is shown.</summary>
public static class PlainText
{
    /// <summary>
    /// Spells out control and direction characters, which a terminal would obey. The result is one line, so that no name
    /// can pass for a message of its own.
    /// </summary>
    public static string ForTerminal(string text) => string.Concat(text.Select(Spelled));

    /// <summary>As <see cref="ForTerminal"/>, but line breaks stay.</summary>
    public static string ForPage(string text) => string.Join('\n', text.Split('\n').Select(ForTerminal));

    /// <summary>A CSV cell that a spreadsheet shows as text, never as a formula. Numbers stay numbers.</summary>
    public static string ForCsvCell(string text)
    {
        bool formula = text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        string cell = formula ? "'" + text : text;
        return !cell.Any(",;\t\"\r\n".Contains) ? cell : "\"" + cell.Replace("\"", "\"\"", StringComparison.Ordinal) + "\"";
    }

    private static string Spelled(char c)
    {
        if (c == '\n')
            return "\\n";
        return Commands(c) ? "\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture) : c.ToString();
    }

    // U+2028 and U+2029 end a line for Python and for some terminals. The others change the direction of writing.
    private static bool Commands(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
