using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Chooses the column that orders a log, and says which others that look like time were passed over.</summary>
internal static class TimeChoice
{
    private const int MostCandidates = 8;
    private const int FirstRows = 6;

    private static readonly string[] Counters = ["k", "t", "step", "timestep", "period", "iteration", "tick"];
    private static readonly string[] Units =
        ["time", "day", "week", "year", "date", "datetime", "timestamp", "month", "quarter", "hour", "minute", "second", "wave"];
    private static readonly string[] Words = ["round", "period", "time", "date", "year", "month", "week", "elapsed"];
    private static readonly string[][] Together =
        [["year", "month", "day"], ["year", "month"], ["year", "quarter"], ["year", "week"], ["date", "time"]];

    public static bool IsTimeWord(string key) =>
        LogColumns.IsUsualFor(LogRole.Round, key) || Counters.Contains(key) || Units.Contains(key);

    /// <summary>The columns that look like time, the likeliest first.</summary>
    public static List<TimeColumn> Candidates(LogColumns log, IEnumerable<int> used, LogNotes notes)
    {
        Header header = log.Header;
        int[] stated = log.All(LogRole.Round);
        List<TimeColumn> found = stated.Length > 0 ? [new(header, stated, TimeClaim.Stated, notes)] : [];
        if (log.IsDeclared(LogRole.Round))
            return found;

        // oTree stamps each participant with the time of arrival.
        int[] free = [.. Enumerable.Range(0, header.Names.Length)
            .Except([.. used, .. stated, .. log.All(LogRole.Episode), .. log.All(LogRole.Phase)])
            .Where(column => !header.Keys[column].StartsWith("participant", StringComparison.Ordinal))];
        foreach ((int[] columns, TimeClaim claim) in Claims(header, free).Take(4 * MostCandidates))
        {
            var candidate = new TimeColumn(header, columns, claim, notes);
            bool isNew = !found.Exists(earlier => earlier.Columns.Intersect(columns).Any());
            bool isWhole = columns.Length == 1 || candidate.IsReadable;
            if (isNew && isWhole && candidate.Sample.Length > 0 && found.Count < MostCandidates)
                found.Add(candidate);
        }
        return found;
    }

    /// <summary>
    /// Whether a column that nobody declared may order a log with a row for each round. The seconds that a decision took,
    /// or a date with several rounds on it, must not.
    /// </summary>
    public static bool Orders(Timeline timeline, IReadOnlyList<Stamp?> stamps)
    {
        (int Stretch, long? Round)[] rows =
        [
            .. stamps.Zip(timeline.Rounds, (stamp, round) => (stamp?.Stretch ?? 0, round)).Where(row => row.round is not null),
        ];
        if (2 * rows.Length <= stamps.Count)
            return false;
        long?[] steps = [.. rows.Zip(rows.Skip(1)).Where(pair => pair.First.Stretch == pair.Second.Stretch)
            .Select(pair => pair.Second.Round - pair.First.Round)];
        if (!timeline.IsSure)
            return steps.All(step => step == 1) || steps.All(step => step == -1);
        return rows.Distinct().Count() == rows.Length
            || Math.Max(steps.Count(step => step == 1), steps.Count(step => step == -1)) > 0.6 * steps.Length;
    }

    public static void Report(
        List<TimeColumn> candidates, TimeColumn? chosen, Timeline? timeline, LogOptions options, LogNotes notes)
    {
        Report(timeline, options, notes);
        bool IsNotable(TimeColumn each) =>
            each.Claim <= TimeClaim.Likely || (each.Claim != TimeClaim.Index && !(chosen?.Claim <= TimeClaim.Likely));
        string[] passed = [.. candidates.Where(each => each != chosen && IsNotable(each)).Select(each => each.Name)];
        if (passed.Length == 0)
            return;
        string used = chosen switch
        {
            null => "the rows were taken in their order",
            { Claim: TimeClaim.Index } => "the rounds follow the rows' index",
            _ => $"the rounds follow column {Wording.Quote(chosen.Name)}",
        };
        notes.Warn($"{Wording.List(passed)} may tell the time, but {used}. " +
            $"--columns round={chosen?.Name ?? "none"} confirms that, and round={passed[0]} changes it.");
    }

    public static void Report(Timeline? timeline, LogOptions options, LogNotes notes)
    {
        if (timeline?.Remark is { } remark)
            notes.Warn(remark);
        if (options.Dates is not null && timeline is not { UsesDateOrder: true })
            notes.Warn("--dates has no effect, since the rounds are not told by dates.");
    }

    private static IEnumerable<(int[] Columns, TimeClaim Claim)> Claims(Header header, int[] free)
    {
        ILookup<string, int> byKey = free.ToLookup(column => header.Keys[column]);
        IEnumerable<int[]> Named(params string[] keys) => keys.SelectMany(key => byKey[key].Take(1)).Select(int[] (at) => [at]);
        IEnumerable<int[]> Where(Func<int, bool> test) => free.Where(test).Select(int[] (at) => [at]);
        string[] First(int column) => [.. header.Body.Take(FirstRows).Select(row => row[column])];

        IEnumerable<int[]> together = Together.Where(keys => keys.All(byKey.Contains))
            .Select(keys => Array.ConvertAll(keys, key => byKey[key].First()));
        IEnumerable<int[]> likely =
            Named(Counters).Concat(together).Concat(Where(at => AreDates(First(at)))).Concat(Named(Units));
        IEnumerable<int[]> possible = Where(at => HasTimeWord(header.Keys[at]) || AreYears(First(at)));
        return likely.Select(columns => (columns, TimeClaim.Likely))
            .Concat(possible.Select(columns => (columns, TimeClaim.Possible)))
            .Concat(Named("index", "").Select(columns => (columns, TimeClaim.Index)))
            .Concat(Where(at => GoInSteps(First(at))).Select(columns => (columns, TimeClaim.Faint)));
    }

    private static bool HasTimeWord(string key) =>
        Words.Any(word => key.StartsWith(word, StringComparison.Ordinal) || key.EndsWith(word, StringComparison.Ordinal));

    private static bool AreDates(string[] cells) => cells.Any(cell => !NumberText.IsNumber(cell) && DateText.IsDate(cell));

    private static bool AreYears(string[] cells) =>
        cells.Length == FirstRows && cells.All(cell => NumberText.TryParseId(cell, out long year) && year is >= 1800 and <= 2100);

    private static bool GoInSteps(string[] cells)
    {
        static double Count(string cell) =>
            NumberText.TryParsePlain(string.Concat(cell.SkipWhile(char.IsLetter)), out double count) ? count : double.NaN;
        double[] steps = [.. cells.Zip(cells.Skip(1), (one, next) => Count(next) - Count(one))];
        int Like(double one) => steps.Count(step => Math.Abs(step - one) < 1e-6 * Math.Abs(one));
        return steps.Any(step => Like(step) >= FirstRows - 2);
    }
}
