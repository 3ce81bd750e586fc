using System.Globalization;
using System.Text.RegularExpressions;

namespace AgentsSim.Tables;

/// <summary>Dates, periods and times of day as spreadsheets, pandas, R, Stata and MATLAB write them.</summary>
internal static partial class DateText
{
    private const int Longest = 64;
    private const double DaysInYear = 365.25;

    // A date is first respelled as its numbers and words, with dashes between them.
    private static readonly string[] Plain =
    [
        "yyyy-M-d", "yyyy-M", "M-yyyy", "yyyyMMdd", "yyyyMM", "d-MMM-yyyy", "d-MMM-yy", "MMM-d-yyyy", "MMM-yyyy", "MMM-yy",
        "yyyy-MMM", "yyyy-MMM-d", "d-MMMM-yyyy", "MMMM-d-yyyy", "MMMM-yyyy", "yyyy-MMMM", "yyyy-MMMM-d",
    ];

    private static readonly Dictionary<DateOrder, string[]> Formats = new()
    {
        [DateOrder.Dmy] = [.. Plain, "d-M-yyyy", "d-M-yy"],
        [DateOrder.Mdy] = [.. Plain, "M-d-yyyy", "M-d-yy"],
        [DateOrder.Ymd] = [.. Plain, "yy-M-d"],
    };

    private static readonly HashSet<string> Fillers =
    [
        "st", "nd", "rd", "th", "t", "of",
        .. DateTimeFormatInfo.InvariantInfo.DayNames.Concat(DateTimeFormatInfo.InvariantInfo.AbbreviatedDayNames)
            .Select(day => day.ToLowerInvariant()),
    ];

    public static bool IsDate(string text) => Formats.Keys.Any(order => Days(text, order) is not null);

    /// <summary>The days since 0001-01-01, a Monday, or since midnight for a time alone. Null for other text.</summary>
    public static double? Days(string text, DateOrder order)
    {
        if (text.Length > Longest)
            return null;
        // pandas writes a week as its first and last day.
        if (text.Length == 21 && text[10] == '/')
            text = text[..10];
        Match clock = TimeOfDay().Match(text);
        string date = clock.Success ? text[..clock.Index] : text;
        string[] words =
            [.. Word().Matches(date.ToLowerInvariant()).Select(word => word.Value).Where(word => !Fillers.Contains(word))];
        double? day = words switch
        {
            [] => clock.Success ? 0 : null,
            [var days, "day" or "days"] => Whole(days),
            [var year, "w", var week] when date.Contains('w') && !date.Contains('-') => StataWeek(Whole(year), Whole(week)),
            [{ Length: 4 } year, ("h" or "q" or "m" or "w") and var unit, var part] => Period(Whole(year), unit, Whole(part)),
            [("h" or "q" or "w") and var unit, var part, { Length: 4 } year] => Period(Whole(year), unit, Whole(part)),
            [_] when !date.All(char.IsAsciiDigit) && !clock.Success => null,
            _ => Calendar(words, order),
        };
        return day + (clock.Success ? ShareOfDay(clock) : 0);
    }

    private static double? Calendar(string[] words, DateOrder order)
    {
        string spelled = string.Join('-', words.Select(word => word == "sept" ? "sep" : word));
        if (!DateOnly.TryParseExact(spelled, Formats[order], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
            return null;
        // A bare number such as 100001 is more likely a count than a month of the year 1000.
        return words.Length > 1 || date.Year is >= 1900 and <= 2100 ? date.DayNumber : null;
    }

    private static double? Period(int? year, string unit, int? part)
    {
        if (year is not (> 0 and < 9999 and int y) || part is not (> 0 and int p))
            return null;
        if (unit == "w")
            return p <= ISOWeek.GetWeeksInYear(y) ? ISOWeek.ToDateOnly(y, p, DayOfWeek.Monday).DayNumber : null;
        int months = unit switch { "h" => 6, "q" => 3, _ => 1 };
        return p <= 12 / months ? new DateOnly(y, 1 + ((p - 1) * months), 1).DayNumber : null;
    }

    // Every year of Stata's has 52 weeks.
    private static double? StataWeek(int? year, int? week) => week is > 0 and <= 52 ? (year + (week / 52.0)) * DaysInYear : null;

    private static double ShareOfDay(Match clock)
    {
        double Part(string name) =>
            NumberText.TryParsePlain(clock.Groups[name].Value.Replace(',', '.'), out double value) ? value : 0;
        double hour = clock.Groups["half"].Value.ToLowerInvariant() switch
        {
            "am" => Part("hour") % 12,
            "pm" => (Part("hour") % 12) + 12,
            _ => Part("hour"),
        };
        double offset = (clock.Groups["sign"].Value == "-" ? -1 : 1) * (Part("zone") + (Part("zoneMinute") / 60));
        return (hour - offset + (Part("minute") / 60) + (Part("second") / 3600)) / 24;
    }

    private static int? Whole(string digits) => int.TryParse(digits, CultureInfo.InvariantCulture, out int value) ? value : null;

    [GeneratedRegex("[0-9]+|[a-z]+")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"(?<![0-9])(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(:(?<second>[0-6][0-9]([.,][0-9]+)?))?\s*(?<half>[AaPp][Mm])?" +
        @"\s*([A-Z]{1,4})?((?<sign>[+-])(?<zone>[0-9]{2}):?(?<zoneMinute>[0-9]{2})?)?$")]
    private static partial Regex TimeOfDay();
}
