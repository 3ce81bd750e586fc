using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>The layout with a row for each agent in each round. The rows may stand in any order.</summary>
internal static class LongLog
{
    public static LoggedPlay Read(LogColumns columns, LogNotes notes)
    {
        if (!columns.Header.Body.Any())
            throw columns.Table.Error("it has a header but no rounds. Export it again.");
        int agent = columns.One(LogRole.Agent)!.Value, action = columns.One(LogRole.Action)!.Value;
        int intervention = columns.One(LogRole.Intervention)!.Value;
        List<TimeColumn> candidates = TimeChoice.Candidates(columns, [agent, action, intervention], notes);
        static bool Serves(TimeColumn each) =>
            each.Claim == TimeClaim.Stated || (each.Claim < TimeClaim.Index && each.IsReadable);
        TimeColumn time = candidates.Find(Serves)
            ?? throw notes.Error(columns.Header.Line, "a log with a row for each agent needs a column named round, or one of " +
                $"dates. Add it, or name one of {Wording.List(columns.Header.Names)} with --columns round=COLUMN.");

        var panel = new Panel(columns, time.Axis, notes);
        List<long> unplaced = [];
        using var rows = new LogRows(columns, labels: [agent, .. time.Columns]);
        TableCursor row = rows.Row;
        while (rows.MoveNext())
        {
            if (time.StampOf(row, rows.Stretch()) is { } stamp && !row.IsEmpty(agent))
                panel.Add(stamp, row.Name(agent), row.NumberOrNaN(action), row.NumberOrNaN(intervention), row.Line);
            else
                unplaced.Add(row.Line);
        }
        if (unplaced.Count > 0)
        {
            notes.Warn(
                unplaced[0], $"left out {Wording.Count(unplaced.Count, "row")} with an empty round, episode, phase or agent.");
        }

        (LoggedPlay play, Timeline timeline) = panel.Gather();
        TimeChoice.Report(candidates, time, timeline, columns.Options, notes);
        return play;
    }
}
