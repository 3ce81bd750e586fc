using System.Text.Json.Serialization;

namespace AgentsSim.Regulator.Recording;

/// <summary>The source of a design that was made while steering: <c>origin.json</c>, beside its <c>design.json</c>.</summary>
/// <param name="FromRound">The round of steering in which it took over.</param>
/// <param name="StartRow">The same round, as the regulator's log counts it.</param>
/// <param name="FirstRow">The first round of its probe in that log.</param>
/// <param name="EndRow">The round after the last.</param>
/// <param name="Shift">How far each agent's d had moved since, as the regulator measured it.</param>
[Format(1)]
public sealed record DesignOrigin(int FromRound, long StartRow, long FirstRow, long EndRow, double[]? Shift) : VersionedFile
{
    /// <summary>How far the true shift can be from the one that was allowed for. The error of u* includes it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? ShiftError { get; init; }

    public static string PathIn(string designFolder) => Path.Combine(designFolder, "origin.json");

    /// <summary>The log that the shifted game would have given: a unit more of d acts as a unit more of u.</summary>
    public static ProbeLog Shifted(ProbeLog log, double[]? shift, double[]? shiftError)
    {
        log = log with { ShiftError = shiftError };
        if (shift is null)
            return log;
        double[] Less(double[] issued) => [.. issued.Zip(shift, (u, moved) => u - moved)];
        Episode Moved(Episode episode) => episode with { Interventions = [.. episode.Interventions.Select(Less)] };
        return log with { Episodes = [.. log.Episodes.Select(Moved)] };
    }

    /// <summary>
    /// The design's log and its start, from the regulator's rounds. The start is absent if steering was not logged.
    /// </summary>
    public (ProbeLog Log, double[]? Start) In(IEnumerable<RoundRecord> logged, IReadOnlyList<string> names)
    {
        List<RoundRecord> probe = [];
        double[]? start = null;
        foreach (RoundRecord round in logged.TakeWhile(round => round.Round <= StartRow))
        {
            if (round.Round >= FirstRow && round.Round < EndRow)
                probe.Add(round);
            start = round.Round == StartRow ? round.Actions : null;
        }
        IEnumerable<Episode> episodes = probe.GroupBy(round => round.Episode).Select(rounds => new Episode(
            [.. rounds.Select(round => round.Actions)], [.. rounds.Select(round => round.Interventions).OfType<double[]>()]));
        return (Shifted(new(names, [.. episodes]), Shift, ShiftError), start);
    }
}
