using System.Runtime.InteropServices;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>The layout with a row for each agent in each round. The rows may stand in any order.</summary>
internal static class LongLog
{
    private static readonly string[] AgentKeys = ["agent", .. TargetFile.NameKeys];
    private static readonly string[] ActionKeys = ["action", "actions", "x"];
    private static readonly string[] InterventionKeys = ["intervention", "interventions", "u"];

    public static bool Fits(Header header) => header.Has(AgentKeys) && header.Has(ActionKeys) && header.Has(InterventionKeys);

    public static (IReadOnlyList<string> Names, List<LoggedRound> Rounds) Read(Table table, Header header, LogClock clock)
    {
        if (!clock.HasRounds)
            throw table.Error(header.Line, "a log with a row for each agent needs a column named round. Add it.");
        int agent = header.Find(AgentKeys)!.Value, action = header.Find(ActionKeys)!.Value;
        int intervention = header.Find(InterventionKeys)!.Value;
        var agents = new NameIndex();
        Dictionary<LogTime, List<Entry>> byTime = [];
        List<long> unplaced = [];
        using TableCursor row = table.Read(header);
        while (row.MoveNext())
        {
            if (!clock.Keeps(row))
                continue;
            if (clock.TimeOf(row) is { } time && !row.IsEmpty(agent))
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(byTime, time, out _) ??= [])
                    .Add(new(agents.Add(row.Name(agent)), row.NumberOrNaN(action), row.NumberOrNaN(intervention), row.Line));
            }
            else
            {
                unplaced.Add(row.Line);
            }
        }
        if (unplaced.Count > 0)
        {
            table.Warn(
                unplaced[0], $"left out {Wording.Count(unplaced.Count, "row")} with an empty round, episode, phase or agent.");
        }
        if (agents.Lookalikes() is { } alike)
            table.Warn(alike);

        (string[] names, int[] places) = agents.Ordered();
        return (names, [.. byTime.Select(round => Gather(round.Key, round.Value, names, places, table))]);
    }

    // A round that lacks an agent gets no arrays, so that memory stays in proportion to the file.
    private static LoggedRound Gather(LogTime time, List<Entry> entries, string[] names, int[] places, Table table)
    {
        if (entries.Count < names.Length)
            return new(time, entries[0].Line, null, null);
        double[] actions = new double[names.Length], interventions = new double[names.Length];
        bool[] seen = new bool[names.Length];
        foreach (Entry entry in entries)
        {
            int place = places[entry.Agent];
            if (seen[place])
            {
                throw table.Error(entry.Line, $"agent {Wording.Quote(names[place])} has a second row for round {time.Round}. " +
                    "Remove it or, if the rounds start again, add a column named episode.");
            }
            (seen[place], actions[place], interventions[place]) = (true, entry.Action, entry.Intervention);
        }
        return new(time, entries[0].Line, actions, interventions);
    }

    private readonly record struct Entry(int Agent, double Action, double Intervention, long Line);
}
