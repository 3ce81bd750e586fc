using MathNet.Numerics.Statistics;

namespace AgentsSim.Design.Diagnosis;

/// <summary>Tries whether the interventions belong to other rows, or time runs the other way.</summary>
internal static class Alignment
{
    private const double Share = 0.6;

    // Enough agents to show a pattern.
    private const int Sampled = 20;

    private const string Backwards =
        "The rows run from the newest to the oldest. Reverse them, or name the column that tells the time (--columns round=…)";

    /// <summary>A quick sign: some other alignment ties the actions to their own interventions far more closely.</summary>
    public static bool IsSuspect(ProbeLog log) => Others(log).Any(other => Tie(other.Log) > 3 * Tie(log));

    public static Finding? Try(Reading read, Trials trials)
    {
        foreach ((ProbeLog log, string words) in Others(read.Log).OrderByDescending(other => Tie(other.Log)))
        {
            // Under feedback each action also predicts the next intervention, so a log that fits closely is left alone.
            if (trials.Fit(log, read.Bounds) is { IsGameLike: true } other && (other.Fit.IsExact || !read.IsClose)
                && other.Improves(read, Share))
            {
                return new(other, words);
            }
        }
        return null;
    }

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
        (int Episode, int Round)[] steps = [.. log.Steps()];
        double Of(int agent) => Math.Abs(Correlation.Pearson(
            steps.Select(step => log.Episodes[step.Episode].Interventions[step.Round][agent]),
            steps.Select(step => log.Episodes[step.Episode].Actions[step.Round + 1][agent])));
        return Enumerable.Range(0, Math.Min(Sampled, log.Names.Count)).Select(Of).Where(double.IsFinite).Sum();
    }
}
