using System.Net;

namespace AgentsSim.Analysis.Reports;

/// <summary>Numbers and users' text as pages show them, in any locale.</summary>
internal static class Words
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>So many significant digits, with an exponent only for the very small and the very large.</summary>
    public static string Number(double value, int digits = 4)
    {
        double size = Math.Abs(value);
        string text = size switch
        {
            0 => "0",
            double.NaN => "not a number",
            double.PositiveInfinity => value > 0 ? "∞" : "-∞",
            < 1e-4 or >= 1e9 => value.ToString("0." + new string('#', digits - 1) + "e0", Invariant),
            _ => value.ToString("#,0." + new string('#', Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)))), Invariant),
        };
        return text.Replace('-', '−');
    }

    /// <summary>To no more digits than its standard error bears.</summary>
    public static string Estimate(double value, double standardError) =>
        Digits.BorneBy(value, standardError, most: 6).Replace('-', '−');

    public static string Count(long count) => count.ToString("N0", Invariant);

    /// <summary>A count with its noun, which gains an s unless there is one.</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Percent(double share) => Number(100 * share, digits: 3) + "%";

    public static string Seconds(double seconds) =>
        seconds < 1 ? Number(1000 * seconds, digits: 2) + " ms" : Number(seconds, 3) + " s";

    /// <summary>
    /// Gives a message its full stop, and a capital unless it starts with a
    /// symbol or a key such as u* or design.decay.
    /// </summary>
    public static string Sentence(string message)
    {
        string text = message.Trim(), first = text.Split(' ')[0];
        if (first.Length > 0 && first.All(char.IsAsciiLetterLower) && (first.Length > 1 || first == "a"))
            text = char.ToUpperInvariant(text[0]) + text[1..];
        return text.EndsWith('.') || text.EndsWith('?') ? text : text + ".";
    }

    /// <summary>Text for an HTML or SVG element or attribute.</summary>
    public static string Html(string text) => WebUtility.HtmlEncode(Visible(text));

    /// <summary>Text on one line, cut to at most <paramref name="longest"/> characters.</summary>
    public static string Short(string text, int longest) =>
        Visible(text.Length <= longest ? text : text[..(longest - 1)] + "…").Replace('\n', ' ');

    // XML forbids control characters, halves of surrogate pairs and U+FFFE and U+FFFF; a trip through UTF-8 mends the halves.
    private static string Visible(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(PlainText.ForPage(text))).Replace('\ufffe', '\ufffd')
            .Replace('\uffff', '\ufffd');
}
