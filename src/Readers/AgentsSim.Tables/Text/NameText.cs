using System.Text;

namespace AgentsSim.Tables;

/// <summary>Makes names that look the same be the same, and compares the ones that nearly do.</summary>
public static class NameText
{
    /// <summary>Without spaces, stray byte-order marks and the end-of-file mark of DOS at either end.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (text.Length > 0 && IsBlank(text[0]))
            text = text[1..];
        while (text.Length > 0 && IsBlank(text[^1]))
            text = text[..^1];
        return text;
    }

    /// <summary>Trimmed, with ordinary spaces and composed accents.</summary>
    public static ReadOnlySpan<char> Tidy(ReadOnlySpan<char> text)
    {
        text = Trim(text);
        return Ascii.IsValid(text) ? text : Accents.Compose(text.ToString().Replace('\u00a0', ' '));
    }

    /// <summary>An agent's name, in every reader: tidy and, if it is a whole number such as 3.0 or 3e0, in bare digits.</summary>
    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> text) => IdText.Plain(Tidy(text));

    /// <summary>A name from a table's cell. A leading apostrophe keeps a spreadsheet from taking it for a formula.</summary>
    public static ReadOnlySpan<char> FromCell(ReadOnlySpan<char> cell) =>
        Clean(cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell);

    /// <summary>Only the letters and digits, in lower case: what is left of a name however it was typed.</summary>
    public static string Key(ReadOnlySpan<char> text)
    {
        var key = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (char.IsLetterOrDigit(c) || char.IsSurrogate(c))
                key.Append(char.ToLowerInvariant(Narrow(c)));
        }
        return key.ToString();
    }

    /// <summary>Whether a row or column of this name may hold sums rather than an agent.</summary>
    public static bool SuggestsTotal(ReadOnlySpan<char> name) =>
        name.Length < 16 && Key(name) is "total" or "totals" or "sum" or "grandtotal" or "all" or "summe" or "gesamt";

    /// <summary>Whether <paramref name="total"/> is <paramref name="sum"/>, but for a spreadsheet's rounding.</summary>
    public static bool IsTotalOf(double total, double sum) => Math.Abs(total - sum) <= 1e-3 * Math.Abs(sum);

    /// <summary>The ASCII twin of a full-width character.</summary>
    public static char Narrow(char c) => c is >= '\uff01' and <= '\uff5e' ? (char)(c - 0xfee0) : c;

    public static bool IsBlank(char c) =>
        c is <= ' ' or >= '\u0085' && (char.IsWhiteSpace(c) || c is '\ufeff' or '\u200b' or '\u001a');
}
