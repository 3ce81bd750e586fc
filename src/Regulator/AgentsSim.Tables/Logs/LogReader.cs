using AgentsSim.Core;
using AgentsSim.Design;

namespace AgentsSim.Tables;

public sealed record LogOptions
{
    public TableOptions Table { get; init; } = new();

    /// <summary>Keeps only the rows of this phase, if the log has a phase column.</summary>
    public string? Phase { get; init; }
}

/// <summary>Reads a log of actions and interventions, in the wide or the long layout, and splits it into episodes.</summary>
public static class LogReader
{
    public static ProbeLog Read(string path, LogOptions options, Action<string> warn)
    {
        Table table = TableFile.Open(InputFile.Open(path), options.Table, warn, each => each.FindHeader(Fits) is null ? 0 : 1);
        Header header = table.FindHeader(Fits) ?? table.FindHeader(WideLog.NearlyFits) ?? throw table.Error(
            "no row names the columns of a log. It needs x_NAME and u_NAME for each agent, or round, agent, action and " +
            $"intervention; its first row has {Wording.List(table.Preview[0].Cells)}.{table.DelimiterHint}");
        var clock = new LogClock(header, options.Phase);
        (IReadOnlyList<string> names, List<LoggedRound> rounds) =
            LongLog.Fits(header) ? LongLog.Read(table, header, clock) : WideLog.Read(table, header, clock);
        if (rounds.Count == 0)
        {
            throw table.Error(header.Body.Any() && options.Phase is not null
                ? $"no row is of phase {Wording.Quote(options.Phase)}. Check the phase column."
                : "it has a header but no rounds. Export it again.");
        }
        return new(names, EpisodeSplitter.Split(rounds, table));
    }

    private static bool Fits(Header header) => LongLog.Fits(header) || WideLog.Fits(header);
}
