using AgentsSim.Common;
using AgentsSim.Design;

namespace AgentsSim.Tables;

/// <summary>Reads a log of actions and interventions, in any layout, and splits it into episodes.</summary>
public static class LogReader
{
    public static ProbeLog Read(string path, LogOptions options, Action<string> warn)
    {
        var file = InputFile.Open(path);
        if (file.HoldsMatrices && options.Columns.Count == 0)
            return ReadVariables(file, options, warn);

        options.Table.WarnOfUnused(file, isTable: true, warn);
        Table table = TableFile.Open(file, options.Table, warn, sheet => HeaderSearch.Find(sheet, options) is null ? 0 : 1);
        LogColumns columns = HeaderSearch.Find(table, options) ?? throw ColumnAdvice.Refusal(table, options);
        columns.RequireDeclared();
        columns.RequireAligned();
        if (options.AgentsIn is not null)
            table.Warn("--agents-in has no effect, since the columns' names tell the layout.");

        var notes = LogNotes.Of(table, warn);
        LoggedPlay play =
            columns.IsLong ? LongLog.Read(columns, notes)
            : AgentRowLog.Fits(columns) ? AgentRowLog.Read(columns, notes)
            : WideLog.Read(columns, notes);
        return EpisodeSplitter.Split(play, options.SameRow);
    }

    internal static ProbeLog Read(InputFile actions, InputFile interventions, LogOptions options, Action<string> warn)
    {
        if (options.Columns.Count + options.Where.Count > 0)
            throw actions.Error("--columns and --where are for a table given with --data, and not for two matrices.");
        return EpisodeSplitter.Split(MatrixLog.Read(actions, interventions, options, warn), options.SameRow);
    }

    // One file may hold both matrices, under names that tell which is which.
    private static ProbeLog ReadVariables(InputFile file, LogOptions options, Action<string> warn)
    {
        try
        {
            return Read(file, file, options, warn);
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message} Name the two with --actions FILE:VARIABLE and --interventions " +
                "FILE:VARIABLE, or the columns of one table with --columns round=1,agent=2,action=3,intervention=4.", error);
        }
    }
}
