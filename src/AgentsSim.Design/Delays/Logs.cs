namespace AgentsSim.Design.Delays;

/// <summary>Small questions about a log.</summary>
internal static class Logs
{
    // With errors below this share of an intervention's effect, a fitted model predicts how a loop behaves.
    private const double CloseFit = 0.05;

    /// <summary>The rounds whose outcome was logged.</summary>
    public static int Rounds(this Episode episode) => Math.Max(0, episode.Actions.Count - 1);

    /// <summary>Whether an undelayed model's residual is small beside what the logged interventions did.</summary>
    public static bool FitsClosely(this ProbeLog log, double[] sensitivities, double residual)
    {
        double[][] issued = [.. log.Episodes.SelectMany(episode => episode.Interventions)];
        double Effect(int agent) => sensitivities[agent] * (issued.Max(round => round[agent]) - issued.Min(round => round[agent])) / 2;
        return residual <= CloseFit * Vectors.Of(sensitivities.Length, Effect).Average();
    }
}
