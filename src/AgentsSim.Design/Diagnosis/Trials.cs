namespace AgentsSim.Design.Diagnosis;

/// <summary>Fits other readings of a log, for as long as about a second's work lasts.</summary>
internal sealed class Trials(CancellationToken cancel)
{
    // In multiply-adds. Gathering a round costs as much as a few thousand.
    private const double Allowance = 4e9, PerRound = 4000;

    // A log is cheap if the allowance covers the trials that nothing points to.
    private const int BlindTrials = 16;

    // With fewer rounds beyond the unknowns, leaving some out would make any log fit.
    private const int LeastFreedom = 2;

    private double spent;

    public static bool IsCheap(ProbeLog log) => BlindTrials * Cost(log) <= Allowance;

    public static bool CanFit(ProbeLog log) => log.Rounds >= Unknowns(log) + LeastFreedom;

    /// <summary>Null if the log does not determine a fit, or the work is spent. The first two are made at any size.</summary>
    public Reading? Fit(ProbeLog log, ActionBounds? bounds)
    {
        if (!CanFit(log) || spent > Math.Max(Allowance, 1.5 * Cost(log)))
            return null;
        Transition[] transitions = Transition.Of(log);
        double censoring = CensoredFit.AtBounds(transitions, bounds)
            .Sum(rounds => 8.0 * rounds.Length * Unknowns(log) * Math.Min(rounds.Length, Unknowns(log)));
        if (censoring > Math.Max(Allowance, Cost(log)))
            return null;
        spent += censoring + (Cost(log) * (censoring > 0 ? 3 : 1));
        return CensoredFit.Of(transitions, bounds, cancel) is { Freedom: >= LeastFreedom } fit ? new(log, bounds, fit) : null;
    }

    private static double Unknowns(ProbeLog log) => 1 + (2.0 * log.Names.Count);

    private static double Cost(ProbeLog log) => log.Rounds * (PerRound + (Unknowns(log) * (Unknowns(log) + 200)));
}
