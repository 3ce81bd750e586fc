namespace AgentsSim.Tables;

/// <summary>The layout with a row for each round, and the columns x_NAME and u_NAME for each agent.</summary>
internal static class WideLog
{
    public static LoggedPlay Read(LogColumns columns, LogNotes notes)
    {
        (string[] names, int[] actions, int[] interventions) = columns.Series.Pair(columns.Table, columns.Header);
        List<TimeColumn> candidates = TimeChoice.Candidates(columns, [.. actions, .. interventions], notes);
        TimeColumn[] tried = candidates is [{ Claim: TimeClaim.Stated } stated, ..]
            ? [stated]
            : [.. candidates.Where(each => each.IsReadable)];
        List<Stamp?>[] stamps = Array.ConvertAll(tried, _ => new List<Stamp?>());
        List<(LoggedRound Round, bool AfterBlank)> read = [];

        using var rows = new LogRows(columns, labels: []);
        TableCursor row = rows.Row;
        while (rows.MoveNext())
        {
            int? stretch = rows.Stretch();
            for (int i = 0; i < tried.Length; i++)
                stamps[i].Add(tried[i].StampOf(row, stretch));
            LoggedRound round = stretch is { } known
                ? new(known, null, row.Line, Numbers(row, actions), Numbers(row, interventions))
                : new(0, null, row.Line, null, null);
            read.Add((round, AfterBlank: row.RowsPassed > 0 && read.Count > 0));
        }

        (TimeColumn? chosen, Timeline? timeline) = Choose(tried, stamps, columns.Options.Dates);
        TimeChoice.Report(candidates, chosen, timeline, columns.Options, notes);
        if (chosen is null)
            return new(names, [.. Untimed(read)], notes);
        List<Stamp?> times = stamps[Array.IndexOf(tried, chosen)];
        LoggedRound Timed(LoggedRound round, int k) => times[k] is { } stamp
            ? round with { Number = timeline!.Rounds[k], Time = chosen.Axis[stamp.Label] }
            : round with { Actions = null, Interventions = null };
        return new(names, [.. read.Select(each => each.Round).Select(Timed)], notes);
    }

    /// <summary>A row too short to hold the numbers gets no array, so that memory stays in proportion to the file.</summary>
    public static double[]? Numbers(TableCursor row, int[] columns) =>
        row.Count < columns.Length ? null : Array.ConvertAll(columns, row.NumberOrNaN);

    private static (TimeColumn?, Timeline?) Choose(TimeColumn[] tried, List<Stamp?>[] stamps, DateOrder? order)
    {
        foreach ((TimeColumn column, List<Stamp?> times) in tried.Zip(stamps))
        {
            Timeline timeline = column.Axis.Number(times, order);
            if (column.Claim == TimeClaim.Stated || TimeChoice.Orders(timeline, times))
                return (column, timeline);
        }
        return (null, null);
    }

    // With no times to show otherwise, a row of empty cells may be a round that was not observed.
    private static IEnumerable<LoggedRound> Untimed(List<(LoggedRound Round, bool AfterBlank)> read)
    {
        foreach ((LoggedRound round, bool afterBlank) in read)
        {
            if (afterBlank)
                yield return new(round.Stretch, null, round.At - 1, null, null);
            yield return round;
        }
    }
}
