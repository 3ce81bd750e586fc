using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>
/// The layout with a row for each agent, and two columns for each round: oTree's export of all apps, and what Stata's
/// reshape or a pivot makes of a panel.
/// </summary>
internal static class AgentRowLog
{
    /// <summary>The names x1, x2 … could be agents as well, but no usable log has more of those than rounds.</summary>
    public static bool Fits(LogColumns columns)
    {
        if (columns.IsDeclared(LogRole.Agent) || !columns.Has(LogRole.Agent))
            return columns.Has(LogRole.Agent);
        List<LabelledColumn> series = columns.Series.Actions;
        return SeriesColumns.OTreeField(columns.Header.Names[series[0].Column]) is not null
            || (columns.Header.Body.Count() < series.Count && columns.Table.PreviewIsWhole
                && !columns.Has(LogRole.Round) && series.TrueForAll(each => TimeAxis.CanRead(each.Label)));
    }

    public static LoggedPlay Read(LogColumns columns, LogNotes byLine)
    {
        Header header = columns.Header;
        (string[] rounds, int[] actions, int[] interventions) = columns.Series.Pair(columns.Table, header);
        int agent = columns.One(LogRole.Agent)!.Value;
        if (columns.IsDeclared(LogRole.Round))
            throw byLine.Error("with a row for each agent, the rounds are in the columns' names. Take round out of --columns.");
        if (!columns.IsDeclared(LogRole.Agent) && SeriesColumns.OTreeField(header.Names[actions[0]]) is null)
        {
            byLine.Warn($"each row was read as an agent, and {Wording.Quote(header.Names[actions[0]])} as a round. " +
                $"--columns agent={header.Names[agent]} confirms that; with agent=none, each row is a round.");
        }

        LogNotes notes = byLine with { Place = column => $"column {Wording.Quote(header.Names[column])}" };
        var times = new TimeAxis("the columns' names", countsRounds: false, notes);
        int[] labels = [.. rounds.Select((round, k) => times.Add(round, actions[k]))];
        var panel = new Panel(columns, times, notes);
        using var rows = new LogRows(columns, labels: []);
        TableCursor row = rows.Row;
        while (rows.MoveNext())
        {
            if (rows.Stretch() is not { } stretch || row.IsEmpty(agent))
                throw row.Error("the agent, episode or phase is empty. Fill it in, or remove the row if it is not data.");
            // A short row ends early, so that memory stays in proportion to the file.
            for (int k = 0; k < labels.Length && k < row.Count; k++)
            {
                (double action, double intervention) = (row.NumberOrNaN(actions[k]), row.NumberOrNaN(interventions[k]));
                panel.Add(new(stretch, labels[k]), row.Name(agent), action, intervention, actions[k]);
            }
        }

        (LoggedPlay play, Timeline timeline) = panel.Gather();
        TimeChoice.Report(timeline, columns.Options, notes);
        return play;
    }
}
