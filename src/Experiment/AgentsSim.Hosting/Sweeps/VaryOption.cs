namespace AgentsSim.Hosting.Sweeps;

/// <summary>
/// Reads <c>--vary KEY=V1,V2,…</c>. A comma inside parentheses, brackets, braces or quotes belongs to its value, and a
/// range stands for all of its values.
/// </summary>
public static class VaryOption
{
    private const int LongestShown = 60;

    public static Axis Parse(string option)
    {
        InputException Refuse(string problem) =>
            new($"--vary {(option.Length > LongestShown ? option[..LongestShown] + "…" : option)}: {problem}");

        string[] sides = option.ReplaceLineEndings(" ").Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides is not [{ Length: > 0 } key, string text])
            throw Refuse("write KEY=V1,V2,…, such as --vary timing.neighbor_delay=0,1,2.");
        // A name may hold a parenthesis that has no partner.
        if ((Split(text, "([{", ")]}") ?? Split(text, "[{", "]}")) is not { } typed)
            throw Refuse(
                "a bracket or a quote is not closed. Put the whole option in quotes, so that the shell leaves it alone.");
        List<string> values = [.. typed.SelectMany(value => ValueRange.Expand(value, Refuse))];
        if (values.Contains(""))
            throw Refuse("a value is empty. Give one or more values with a comma between them.");
        if (values.CountBy(value => value).FirstOrDefault(count => count.Value > 1).Key is { } twice)
            throw Refuse($"{twice} is listed twice. Write decimals with a point, and use --repeats for more runs of a value.");
        return new(key, values);
    }

    private static List<string>? Split(string text, string opening, string closing)
    {
        List<string> values = [];
        Stack<char> closers = [];
        int start = 0;
        char before = ',';
        for (int at = 0; at < text.Length; at++)
        {
            char next = text[at];
            // As in YAML, a quote counts only where a word starts, so that an apostrophe needs no care.
            if (next is '"' or '\'' && before is ',' or '[' or '{' or ':')
            {
                if ((at = ClosingQuote(text, at)) < 0)
                    return null;
            }
            else if (opening.Contains(next, StringComparison.Ordinal))
            {
                closers.Push(closing[opening.IndexOf(next, StringComparison.Ordinal)]);
            }
            else if (closing.Contains(next, StringComparison.Ordinal))
            {
                if (!closers.TryPop(out char expected) || expected != next)
                    return null;
            }
            else if (next == ',' && closers.Count == 0)
            {
                values.Add(text[start..at].Trim());
                start = at + 1;
            }
            before = char.IsWhiteSpace(next) ? before : next;
        }
        return closers.Count == 0 ? [.. values, text[start..].Trim()] : null;
    }

    private static int ClosingQuote(string text, int opening)
    {
        char quote = text[opening];
        for (int at = opening + 1; at < text.Length; at++)
        {
            if (quote == '"' ? text[at] == '\\' : text.AsSpan(at).StartsWith("''"))
                at++;
            else if (text[at] == quote)
                return at;
        }
        return -1;
    }
}
