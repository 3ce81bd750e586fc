namespace AgentsSim.Design.Identification;

/// <summary>Small questions about a log.</summary>
internal static class Logs
{
    // With errors below this share of an intervention's effect, a fitted model predicts how a loop behaves.
    private const double CloseFit = 0.05;

    /// <summary>The rounds whose outcome was logged.</summary>
    public static int Rounds(this Episode episode) => Math.Max(0, episode.Actions.Count - 1);

    /// <summary>Where each transition starts, in the order of <see cref="Transition.Of"/>.</summary>
    public static IEnumerable<(int Episode, int Round)> Steps(this ProbeLog log) =>
        log.Episodes.SelectMany((episode, index) => Enumerable.Range(0, episode.Rounds()).Select(round => (index, round)));

    /// <summary>The size of the actions in the log's quieter rounds, before an unstable game has run away.</summary>
    public static double QuietSize(this ProbeLog log)
    {
        double[] sizes = [.. log.Episodes.SelectMany(episode => episode.Actions).Select(actions => Spans.Largest(actions))
            .Where(size => size > 0).Order()];
        return sizes.Length == 0 ? 1 : sizes[sizes.Length / 8];
    }

    /// <summary>Whether an undelayed model's residual is small beside what the logged interventions did.</summary>
    public static bool FitsClosely(this ProbeLog log, double[] sensitivities, double residual) =>
        residual <= CloseFit * log.InterventionEffect(sensitivities);

    /// <summary>How far the logged interventions moved an agent to either side, on average.</summary>
    public static double InterventionEffect(this ProbeLog log, double[] sensitivities)
    {
        double[][] issued = [.. log.Episodes.SelectMany(episode => episode.Interventions)];
        double Effect(int agent) =>
            sensitivities[agent] * (issued.Max(round => round[agent]) - issued.Min(round => round[agent])) / 2;
        return Math.Abs(Vectors.Of(sensitivities.Length, Effect).Average());
    }
}
