using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>When a row was logged.</summary>
/// <param name="Stretch">Numbers the pairs of episode and phase, in order of appearance.</param>
/// <param name="Round">The round's number, if the log gives one.</param>
internal readonly record struct LogTime(int Stretch, long? Round);

/// <summary>One round as logged. NaN marks an empty cell; a round with no arrays could not be used at all.</summary>
internal sealed record LoggedRound(LogTime Time, long Line, double[]? Actions, double[]? Interventions);

/// <summary>Reads the round, episode and phase columns, which both layouts share.</summary>
internal sealed class LogClock
{
    private const double LargestRound = 1e15;

    private static readonly string[] RoundKeys = ["round", "rounds", "roundnumber"];

    // These may also hold clock times or something else, so they count only if they go up in ones. "" is a pandas index.
    private static readonly string[] CounterKeys =
        ["k", "t", "step", "timestep", "period", "iteration", "tick", "time", "day", "week", "year", "index", ""];

    private readonly int? round;
    private readonly int? episode;
    private readonly int? phase;
    private readonly string? keptPhase;
    private readonly Dictionary<(string Episode, string Phase), int> stretches = [];
    private (string Episode, string Phase, int Stretch)? last;

    public LogClock(Header header, string? keptPhase)
    {
        this.keptPhase = keptPhase;
        (episode, phase) = (header.Find("episode", "trial", "run"), header.Find("phase"));
        bool isLong = LongLog.Fits(header);
        round = header.Find(RoundKeys) ?? CounterKeys
            .Where(key => !isLong || key is not ("" or "index"))
            .Select(key => (int?)Array.IndexOf(header.Keys, key))
            .FirstOrDefault(column => column >= 0 && (isLong || CountsInOnes(header, column.Value)));
    }

    public bool HasRounds => round is not null;

    public bool Keeps(TableCursor row) =>
        keptPhase is null || phase is not { } column || row.IsEmpty(column)
        || row[column].Equals(keptPhase, StringComparison.OrdinalIgnoreCase);

    /// <summary>Null if a cell that should tell the time is empty.</summary>
    public LogTime? TimeOf(TableCursor row)
    {
        double? number = round is { } column ? row.NumberOrNaN(column) : null;
        if (number is double.NaN)
            return null;
        if (number is { } value && (!double.IsInteger(value) || Math.Abs(value) > LargestRound))
        {
            throw row.Error(
                $"the round {Wording.Quote(row[round!.Value])} is not a whole number. Number the rounds 0, 1, 2 and so on.");
        }
        ReadOnlySpan<char> episodeName = episode is { } e ? row.Name(e) : "-", phaseName = phase is { } p ? row[p] : "-";
        if (episodeName.IsEmpty || phaseName.IsEmpty)
            return null;
        if (last is not { } known || !episodeName.SequenceEqual(known.Episode)
            || !phaseName.Equals(known.Phase, StringComparison.OrdinalIgnoreCase))
        {
            (string Episode, string Phase) key = (episodeName.ToString(), phaseName.ToString().ToLowerInvariant());
            stretches.TryAdd(key, stretches.Count);
            last = known = (key.Episode, key.Phase, stretches[key]);
        }
        return new(known.Stretch, (long?)number);
    }

    private static bool CountsInOnes(Header header, int column)
    {
        List<long> counts = [];
        foreach (PreviewRow row in header.Body.Where(row => row[column] != "" && !NameText.SuggestsTotal(row[column])))
        {
            if (!NumberText.TryParseId(NameText.FromCell(row[column]), out long count))
                return false;
            counts.Add(count);
        }
        return counts.Intersect(counts.Select(count => count + 1)).Any();
    }
}
