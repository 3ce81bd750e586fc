using MathNet.Numerics.Statistics;

namespace AgentsSim.Design.Diagnosis;

/// <summary>Tries whether the interventions belong to other rows, or time runs the other way.</summary>
internal static class Alignment
{
    private const double Share = 0.6;

    // Enough to show a pattern.
    private const int SampledAgents = 20, SampledRounds = 1000;

    private const string Backwards =
        "The rows run from the newest to the oldest. Reverse them, or name the column that tells the time (--columns round=…)";

    /// <summary>A quick sign: some other alignment ties the actions to their own interventions far more closely.</summary>
    public static bool IsSuspect(ProbeLog log)
    {
        ProbeLog start = log.Start(SampledRounds);
        return Others(start).Max(other => Tie(other.Log)) > 3 * Tie(start);
    }

    // Under feedback each action also predicts the next intervention, so a log that fits closely is left alone.
    public static Finding? Try(Reading read, Trials trials) => Readings(read.Log, read.Bounds, trials)
        .FirstOrDefault(other => (other.Reading.Fit.IsExact || !read.IsClose) && other.Reading.Improves(read, Share));

    /// <summary>
    /// Beside the interventions that caused them, the actions of a sparse network follow from those and from each other. No
    /// fit is then possible, and the log only seems not to be exciting.
    /// </summary>
    public static Finding? TryUndetermined(ProbeLog log, ActionBounds? bounds, Trials trials) =>
        Readings(log, bounds, trials).FirstOrDefault(other => other.Reading.IsClose);

    /// <summary>
    /// Backwards and in the other alignment, a log fits as well as it should. But the agents then seem to answer each
    /// other's interventions.
    /// </summary>
    public static Finding? TryMirror(Reading read, Trials trials)
    {
        if (read.IsGameLike || trials.Fit(read.Log.Mirrored(), read.Bounds) is not { IsGameLike: true, IsClose: true } other)
            return null;
        return new(other, $"{Backwards}, and {(read.Log.Origin!.SameRow ? "leave out" : "give")} --same-row.");
    }

    private static IEnumerable<Finding> Readings(ProbeLog log, ActionBounds? bounds, Trials trials) =>
        from other in Others(log)
        orderby Tie(other.Log) descending
        let reading = trials.Fit(other.Log, bounds)
        where reading is { IsGameLike: true }
        select new Finding(reading, other.Words);

    private static (ProbeLog Log, string Words)[] Others(ProbeLog log)
    {
        ProbeLog shifted = log.Shifted(log.Origin!.SameRow ? -1 : 1);
        string words = log.Origin.SameRow
            ? "Each row's action was there before its intervention. Leave out --same-row."
            : "Each row holds the action that its intervention caused. Give --same-row.";
        return [(shifted, words), (shifted.Mirrored(), $"{Backwards}.")];
    }

    // Forwards or backwards, an intervention has the same two rounds beside it; only the later one answers it.
    private static double Tie(ProbeLog log)
    {
        (int Episode, int Round)[] steps = [.. log.Steps().Take(SampledRounds)];
        double Of(int agent) => Math.Abs(Correlation.Pearson(
            steps.Select(step => log.Episodes[step.Episode].Interventions[step.Round][agent]),
            steps.Select(step => log.Episodes[step.Episode].Actions[step.Round + 1][agent])));
        return Enumerable.Range(0, Math.Min(SampledAgents, log.Names.Count)).Select(Of).Where(double.IsFinite).Sum();
    }
}
