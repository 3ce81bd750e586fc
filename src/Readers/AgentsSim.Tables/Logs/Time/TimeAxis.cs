using System.Text.RegularExpressions;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>A row's episode and phase, and its time as a label of a <see cref="TimeAxis"/>.</summary>
internal readonly record struct Stamp(int Stretch, int Label);

/// <summary>The round of each stamp, as <see cref="LoggedRound.Number"/> wants it.</summary>
/// <param name="Rounds">Null for a row without a time.</param>
/// <param name="IsSure">The times are dates or evenly spaced, so they may reorder the rows.</param>
/// <param name="Remark">What had to be assumed.</param>
internal sealed record Timeline(long?[] Rounds, bool IsSure, string? Remark = null)
{
    public bool UsesDateOrder { get; init; }
}

/// <summary>Collects the times of a log as they are written, since only all of them together show how to read them.</summary>
/// <param name="name">What messages call them.</param>
/// <param name="countsRounds">They are called rounds, so uneven numbers mean that rounds are missing.</param>
/// <param name="notes">For errors.</param>
internal sealed partial class TimeAxis(string name, bool countsRounds, LogNotes notes)
{
    private const double LargestRound = 1e15;

    private readonly NameIndex labels = new();
    private readonly List<(long At, double? Number)> seen = [];

    public string this[int label] => labels.Names[label];

    public static bool CanRead(string text) => NumberText.IsNumber(text) || Counted().IsMatch(text) || DateText.IsDate(text);

    /// <summary>The label's number. A cell's own table knows best which decimal mark it has.</summary>
    public int Add(ReadOnlySpan<char> text, long at, TableCursor? row = null, int column = 0)
    {
        int label = labels.Add(text);
        if (label < seen.Count)
            return label;
        bool isNumber = NumberText.TryParse(text, DecimalMark.Point, out double number)
            || NumberText.TryParse(text, DecimalMark.Comma, out number);
        seen.Add((at, !isNumber ? null : row?.Number(column) ?? number));
        return label;
    }

    public Timeline Number(IReadOnlyList<Stamp?> stamps, DateOrder? order)
    {
        DateOrder[] orders = order is { } given ? [given] : Enum.GetValues<DateOrder>();
        List<(DateOrder Order, double[] Days)> readings =
            [.. orders.Select(each => (Order: each, Days: Dates(each))).Where(each => each.Days.Length == labels.Count)];
        if (readings.Count == 0 || labels.Count == 0)
            return OfNumbers(stamps, Numbers() ?? throw Unreadable(orders));

        Timeline timeline = OfDates(stamps, readings[0].Days);
        foreach ((_, double[] days) in readings.Where(each => !each.Days.SequenceEqual(readings[0].Days)))
        {
            if (OfDates(stamps, days).Rounds.SequenceEqual(timeline.Rounds))
                continue;
            int label = days.AsSpan().CommonPrefixLength(readings[0].Days);
            IEnumerable<string> flags = readings.Select(each => $"--dates {each.Order.ToString().ToLowerInvariant()}");
            throw notes.Error(seen[label].At, $"which part of {Wording.Quote(this[label])} is the day, and which the month? " +
                $"No other date tells. Give {string.Join(" or ", flags)}.");
        }
        return timeline with { UsesDateOrder = true };
    }

    // As far as the labels are dates in that order.
    private double[] Dates(DateOrder order) =>
        [.. labels.Names.Select(label => DateText.Days(label, order)).TakeWhile(days => days is not null).OfType<double>()];

    private double[]? Numbers()
    {
        if (seen.TrueForAll(each => each.Number is not null))
            return [.. seen.Select(each => each.Number!.Value)];
        Match[] counted = [.. labels.Names.Select(label => Counted().Match(label))];
        return counted.All(each => each.Success && each.Groups["word"].Value == counted[0].Groups["word"].Value)
            ? Array.ConvertAll(counted, each => NumberText.TryParsePlain(each.Groups["count"].ValueSpan, out double n) ? n : 0)
            : null;
    }

    private InputException Unreadable(DateOrder[] orders)
    {
        int dates = orders.Max(order => Dates(order).Length), numbers = seen.FindIndex(each => each.Number is null);
        int label = Math.Max(dates, numbers);
        string how = orders.Length == 1 ? "in the order that --dates gives" : "like those before it";
        return notes.Error(seen[label].At, $"{Wording.Quote(this[label])} in {name} is not a number or a date" +
            $"{(label > 0 || orders.Length == 1 ? " " + how : "")}. Correct it, or remove the row if it is not data. " +
            "--columns round=… takes another column, and round=none the rows in their order.");
    }

    private Timeline OfDates(IReadOnlyList<Stamp?> stamps, double[] days)
    {
        var spacing = new Spacing(Moments(stamps, days).OfType<Moment>());
        bool workdays = spacing is { Least: 1, Greatest: >= 3 } && days.All(day => double.IsInteger(day) && day % 7 < 5);
        if (!workdays)
            return Spaced(stamps, days, spacing) with { IsSure = true };
        double[] counts = Array.ConvertAll(days, day => (5 * Math.Floor(day / 7)) + (day % 7));
        return new(
            Counts(stamps, counts), IsSure: true, $"{name} has no Saturday or Sunday, so Monday was taken to follow Friday.");
    }

    private Timeline OfNumbers(IReadOnlyList<Stamp?> stamps, double[] numbers)
    {
        int broken = Array.FindIndex(numbers, number => !double.IsInteger(number) || Math.Abs(number) > LargestRound);
        HashSet<Moment> met = [];
        bool HasNeighbor(Moment moment) => met.Add(moment)
            && (met.Contains(moment with { Time = moment.Time - 1 }) || met.Contains(moment with { Time = moment.Time + 1 }));
        if (broken < 0 && Moments(stamps, numbers).OfType<Moment>().Any(HasNeighbor))
            return new(Counts(stamps, numbers), IsSure: true);

        var spacing = new Spacing(Moments(stamps, numbers).OfType<Moment>());
        if (!countsRounds)
            return Spaced(stamps, numbers, spacing);
        if (spacing.Step() is { } step)
        {
            string remark = $"{name} goes in steps of {Wording.Number(step)}, and each step was taken for one round.";
            return Spaced(stamps, numbers, spacing) with { Remark = remark };
        }
        return broken < 0 ? new(Counts(stamps, numbers), IsSure: true) : throw notes.Error(seen[broken].At,
            $"the round {Wording.Quote(this[broken])} is not a whole number. Number the rounds 0, 1, 2 and so on.");
    }

    private Timeline Spaced(IReadOnlyList<Stamp?> stamps, double[] times, Spacing spacing)
    {
        double? step = spacing.Step();
        Dictionary<Moment, long> rounds = spacing.Rounds(step);
        bool isEven = step is not null || !(spacing.Greatest > 1.25 * spacing.Least);
        return new(
            [.. Moments(stamps, times).Select(moment => moment is { } known ? rounds[known] : (long?)null)],
            isEven,
            isEven ? null : $"{name} is not evenly spaced. It orders the rounds, but cannot show whether any is missing.");
    }

    private static IEnumerable<Moment?> Moments(IReadOnlyList<Stamp?> stamps, double[] times) =>
        stamps.Select(stamp => stamp is { } known ? new Moment(known.Stretch, times[known.Label]) : (Moment?)null);

    private static long?[] Counts(IReadOnlyList<Stamp?> stamps, double[] counts) =>
        [.. Moments(stamps, counts).Select(moment => (long?)moment?.Time)];

    // "Round 7", or R's V7.
    [GeneratedRegex(@"^(?<word>\p{L}[\p{L} _.#]{0,20})(?<count>[0-9]{1,15})$")]
    private static partial Regex Counted();
}
