namespace AgentsSim.Design.Identification;

/// <summary>Tells the user of a log that does not fit the undelayed model whether a setting would explain it.</summary>
internal static class DelayAdvice
{
    private const int LongestTried = 8;

    // Agents × rounds × unknowns²: advice must not take more than about a second.
    private const double MostWork = 2e9;

    /// <summary>Null if the log shows neither delays nor missed revisions, or is too short or too large to tell.</summary>
    public static string? For(ProbeLog log, CancellationToken cancel)
    {
        int agents = log.Names.Count;
        long rounds = log.Rounds;
        int bound = Enumerable.Range(1, LongestTried).LastOrDefault(delay =>
            DelayFit.LeastRounds(agents, delay) is var least && least <= rounds
                && (double)agents * rounds * least * least <= MostWork);
        if (bound == 0 || Try(log, bound, cancel) is not { IsIrregular: false } fit)
            return null;

        CoveredTiming found = fit.Play.Timing;
        // In noise a lag can seem to matter by chance, but then leaving it out costs little.
        bool delayed = found.HasDelay && (fit.IsExact || !(Try(log, 0, cancel)?.Residual < 2 * fit.Residual));
        string setting = $"max_delay to {Math.Max(1, delayed ? Longest(found) : 0)} (--max-delay, or regulator.design.max_delay)";
        if (delayed)
        {
            return $"The log fits play with delays (neighbors {found.NeighborDelay.InWords}, " +
                $"interventions {found.InterventionDelay.InWords}, " +
                $"observations {found.ObservationDelay.InWords}): set {setting}.";
        }
        return fit.Play.Activation.Average() < 0.97
            ? $"The agents revise in {fit.Play.ActivationInWords} of the logged rounds: for gains that allow for that, " +
              $"set {setting}."
            : null;
    }

    private static int Longest(CoveredTiming timing) =>
        Math.Max(timing.NeighborDelay.Max, Math.Max(timing.InterventionDelay.Max, timing.ObservationDelay.Max));

    private static DelayFit? Try(ProbeLog log, int maxDelay, CancellationToken cancel)
    {
        try
        {
            return DelayFit.Of(log, maxDelay, cancel);
        }
        catch (DesignException)
        {
            return null;
        }
    }
}
