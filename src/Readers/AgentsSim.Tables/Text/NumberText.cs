using System.Globalization;

namespace AgentsSim.Tables;

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Finite numbers as people write them, read exactly and whatever the machine's locale.</summary>
public static class NumberText
{
    private const int LongestRespelled = 128;

    /// <summary>A number as programs write it: a decimal point and no grouping.</summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>Also takes digits grouped in threes, the typographic minus sign and full-width digits.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value) =>
        (mark == DecimalMark.Point && TryParsePlain(text, out value)) || TryRespell(text, mark, out value);

    public static bool IsNumber(ReadOnlySpan<char> text) =>
        TryParse(text, DecimalMark.Point, out _) || TryParse(text, DecimalMark.Comma, out _);

    /// <summary>The only decimal mark under which the text is a number, if there is just one.</summary>
    public static DecimalMark? MarkShownBy(ReadOnlySpan<char> text) =>
        (TryParse(text, DecimalMark.Point, out _), TryParse(text, DecimalMark.Comma, out _)) switch
        {
            (true, false) => DecimalMark.Point,
            (false, true) => DecimalMark.Comma,
            _ => null,
        };

    /// <summary>Empty, or one of the words that R, pandas, Stata and spreadsheets write for no value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text is "" or "NA" or "na" or "N/A" or "n/a" or "#N/A" or "<NA>" or "NaN" or "nan" or "NAN" or "null" or "NULL" or "None"
            or "." or ['.', >= 'a' and <= 'z'];

    /// <summary>Digits without a sign or a leading zero, so that the number and the text stand for each other.</summary>
    public static bool TryParseId(ReadOnlySpan<char> text, out long id)
    {
        id = 0;
        if (text.Length is 0 or > 18 || (text[0] == '0' && text.Length > 1))
            return false;
        foreach (char digit in text)
        {
            if (!char.IsAsciiDigit(digit))
                return false;
            id = (id * 10) + (digit - '0');
        }
        return true;
    }

    private static bool TryRespell(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        value = 0;
        if (text.Length is 0 or > LongestRespelled)
            return false;
        (char point, char grouping) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        Span<char> plain = stackalloc char[text.Length];
        int length = 0, digits = 0;
        bool grouped = false, whole = true;
        foreach (char typed in text)
        {
            char c = typed is '\u2212' or '\u2013' ? '-' : NameText.Narrow(typed);
            if (c == grouping || c is '\u00a0' or '\u202f' or '\u2009' or '\'' or '\u2019')
            {
                if (!whole || (grouped ? digits != 3 : digits is 0 or > 3 || plain[length - digits] == '0'))
                    return false;
                (grouped, digits) = (true, 0);
                continue;
            }
            if (c is 'e' or 'E' && grouped && whole)
                return false;
            if (whole && char.IsAsciiDigit(c))
                digits++;
            whole &= c != point && c is not ('e' or 'E');
            plain[length++] = c == point ? '.' : c;
        }
        return (!grouped || digits == 3) && text[0] != ',' && text[^1] != ',' && TryParsePlain(plain[..length], out value);
    }
}
