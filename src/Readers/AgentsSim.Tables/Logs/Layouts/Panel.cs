using System.Runtime.InteropServices;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Gathers what single agents did at single times into whole rounds.</summary>
internal sealed class Panel(LogColumns columns, TimeAxis times, LogNotes notes)
{
    private readonly NameIndex agents = new();
    private readonly Dictionary<Stamp, List<Entry>> byStamp = [];

    public void Add(Stamp stamp, ReadOnlySpan<char> agent, double action, double intervention, long at) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(byStamp, stamp, out _) ??= [])
            .Add(new(agents.Add(agent), action, intervention, at));

    public (LoggedPlay Play, Timeline Timeline) Gather()
    {
        if (agents.Lookalikes() is { } alike)
            notes.Warn(alike);
        (string[] names, int[] places) = agents.Ordered();
        Stamp[] stamps = [.. byStamp.Keys];
        Timeline timeline = times.Number([.. stamps.Cast<Stamp?>()], columns.Options.Dates);

        // One time may be spelled in several ways, as 1 and 1.0.
        List<LoggedRound> rounds =
        [
            .. stamps.Zip(timeline.Rounds)
                .GroupBy(each => (each.First.Stretch, Number: each.Second), each => each.First)
                .Select(round => Round([.. round], round.Key.Number, names, places)),
        ];
        if (rounds.Count > 0 && rounds.TrueForAll(round => round.Actions is null))
        {
            throw notes.Error($"no round has all {names.Length} agents ({Wording.List(names)}). Check which columns tell " +
                "the agent and the round (--columns). If the file holds several games, choose one with --where COLUMN=VALUE.");
        }
        return (new(names, rounds, notes), timeline);
    }

    // A round that lacks an agent gets no arrays, so that memory stays in proportion to the file.
    private LoggedRound Round(Stamp[] spellings, long? number, string[] names, int[] places)
    {
        Stamp stamp = spellings[0];
        List<Entry> entries = spellings.Length == 1 ? byStamp[stamp] : [.. spellings.SelectMany(each => byStamp[each])];
        if (entries.Count < names.Length)
            return new(stamp.Stretch, number, entries[0].At, null, null);
        double[] actions = new double[names.Length], interventions = new double[names.Length];
        bool[] seen = new bool[names.Length];
        long[] at = new long[names.Length];
        foreach (Entry entry in entries)
        {
            int place = places[entry.Agent];
            if (seen[place])
            {
                throw notes.Error(entry.At, $"agent {Wording.Quote(names[place])} has a second row for round " +
                    $"{times[stamp.Label]}. {ColumnAdvice.OnRepeats(columns)}");
            }
            (seen[place], at[place], actions[place], interventions[place]) = (true, entry.At, entry.Action, entry.Intervention);
        }
        return new(stamp.Stretch, number, entries[0].At, actions, interventions) { Time = times[stamp.Label], AgentsAt = at };
    }

    private readonly record struct Entry(int Agent, double Action, double Intervention, long At);
}
