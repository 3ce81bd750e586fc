using System.Globalization;

namespace AgentsSim.Tables;

/// <summary>
/// The one rule for ids: a whole number is the same id however a program printed it, as 3, 3.0, 3.0000 or 3e0. Leading
/// zeros and fractions stay text, so that 01 is not 1, nor 1.10 the same as 1.1.
/// </summary>
internal static class IdText
{
    private const int MostDigits = 18;
    private const int LongestSpelling = 64;

    /// <summary>The bare digits of a whole number; any other name as it is. No digit is ever rounded away.</summary>
    public static ReadOnlySpan<char> Plain(ReadOnlySpan<char> name)
    {
        int start = name is ['-', ..] ? 1 : 0, end = start;
        while (end < name.Length && char.IsAsciiDigit(name[end]))
            end++;
        bool hasLeadingZero = end > start + 1 && name[start] == '0';
        if (end == name.Length || end == start || hasLeadingZero || name.Length > LongestSpelling)
            return name;

        ReadOnlySpan<char> rest = name[end..];
        if (rest is ['.', '0', ..] && !rest[1..].ContainsAnyExcept('0'))
            return name[..end];
        return rest[0] is '.' or 'e' or 'E' && Expand(name[start..end], rest) is { } digits
            ? string.Concat(name[..start], digits)
            : name;
    }

    /// <summary>
    /// For 3,00 and 1.000, which are ids only under one decimal mark: the place of the mark. For any other name, −1.
    /// </summary>
    public static int DoubtfulMark(ReadOnlySpan<char> name)
    {
        int mark = name.Length - 1;
        while (mark > 0 && name[mark] == '0')
            mark--;
        if (mark <= 0 || mark == name.Length - 1)
            return -1;
        bool doubtful = name[mark] == ',' || (name[mark..] is ".000" && mark <= 3 && name[0] != '0');
        return doubtful && NumberText.TryParseId(name[..mark], out _) ? mark : -1;
    }

    private static string? Expand(ReadOnlySpan<char> whole, ReadOnlySpan<char> rest)
    {
        int e = rest.IndexOfAny('e', 'E');
        ReadOnlySpan<char> exponent = e < 0 ? [] : rest[(e + 1)..];
        if (!sbyte.TryParse(exponent, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out sbyte power))
            return null;
        ReadOnlySpan<char> fraction = e == 0 ? [] : rest[1..e];
        if (fraction.ContainsAnyExceptInRange('0', '9'))
            return null;

        string digits = string.Concat(whole, fraction).TrimStart('0'), significant = digits.TrimEnd('0');
        if (significant == "")
            return power == 0 ? "0" : null;
        int length = digits.Length - fraction.Length + power;
        return length >= significant.Length && length <= MostDigits ? significant.PadRight(length, '0') : null;
    }
}
