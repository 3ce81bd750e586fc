namespace AgentsSim.Design.Diagnosis;

/// <summary>A second's search for delays or missed revisions in a log that does not fit the undelayed model.</summary>
/// <param name="Explains">They explain the log.</param>
/// <param name="Words">The setting that allows for them, or else what was tried.</param>
internal sealed record DelayAdvice(bool Explains, string Words)
{
    private const int LongestTried = 8;

    // In rounds × unknowns², summed over the agents. An exact fit ends the search for an agent's lags at once; any other
    // takes some thirty times as long.
    private const double ExactWork = 2e9, InexactWork = 6e7;

    // Copying an entry of the regression costs as much as this many of its columns.
    private const int Overhead = 10;

    private static readonly DelayAdvice Untried = new(false, "The log is too short or too large for a quick test of max_delay.");

    /// <param name="log">The log.</param>
    /// <param name="bounds">Of the actions, if they have any.</param>
    /// <param name="residual">What the undelayed model leaves unexplained.</param>
    /// <param name="cancel">Stops the search.</param>
    public static DelayAdvice For(ProbeLog log, ActionBounds? bounds, double residual, CancellationToken cancel)
    {
        (int agents, int rounds) = (log.Names.Count, log.Rounds);
        int Longest(Func<double, bool> affordable) => Enumerable.Range(1, LongestTried).LastOrDefault(delay =>
            DelayFit.LeastRounds(agents, delay) is var unknowns && unknowns <= rounds
                && affordable((double)rounds * unknowns * (unknowns + Overhead)));
        int ifInexact = Longest(work => agents * work <= InexactWork);
        int ifExact = Longest(work => agents * work <= ExactWork && 4 * work <= InexactWork);

        DelayFit? Try(int maxDelay, Func<AgentFit, bool> goOn) => DelayFit.Attempt(log, bounds, maxDelay, goOn, cancel);
        DelayFit? fit = ifExact > ifInexact ? Try(ifExact, agent => agent.IsExact) : null;
        fit ??= ifInexact > 0 ? Try(ifInexact, agent => !agent.IsIrregular) : null;
        if (fit is not null && Setting(fit, residual, () => Try(0, _ => true)) is { } setting)
            return new(true, setting);
        return ifInexact > 0 ? new(false, $"A max_delay of {ifInexact} was tried, and does not explain it.")
            : ifExact > 0 ? new(false, $"A max_delay of {ifExact} was tried, and gives no exact fit either.")
            : Untried;
    }

    private static string? Setting(DelayFit fit, double residual, Func<DelayFit?> undelayed)
    {
        // More unknowns fit noise a little better, and a rounded action may stand still although its agent revised.
        if (!fit.IsExact && !(2 * fit.Residual < residual))
            return null;
        CoveredTiming found = fit.Play.Timing;
        bool delayed = found.HasDelay && (fit.IsExact || !(undelayed()?.Residual < 2 * fit.Residual));
        int longest = Math.Max(found.NeighborDelay.Max, Math.Max(found.InterventionDelay.Max, found.ObservationDelay.Max));
        string setting = $"max_delay to {(delayed ? longest : 1)} (--max-delay, or regulator.design.max_delay)";
        if (delayed)
        {
            return $"The log fits play with delays (neighbors {found.NeighborDelay.InWords}, " +
                $"interventions {found.InterventionDelay.InWords}, " +
                $"observations {found.ObservationDelay.InWords}): set {setting}.";
        }
        return fit.Play.EveryoneRevises
            ? null
            : $"The agents revise in {fit.Play.ActivationInWords} of the logged rounds: for gains that allow for that, " +
              $"set {setting}.";
    }
}
