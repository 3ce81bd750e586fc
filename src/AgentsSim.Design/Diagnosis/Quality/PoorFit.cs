namespace AgentsSim.Design.Diagnosis;

/// <summary>
/// Whether a fit can bear a chosen target. Feedback makes up for a poor fit on the way to a given target, but nothing makes up
/// for a wrong target, and an optimum leans hardest on the agents whose fit errs most.
/// </summary>
internal static class PoorFit
{
    /// <summary>Null if it can.</summary>
    public static string? Why(FitQuality fit, int agents)
    {
        List<string> faults = [];
        if (fit.WrongSign.Count > 0)
            faults.Add($"it has the wrong sign for {FitWords.Some(fit.WrongSign, agents)}");
        if (fit.UnclearSign.Count > 0)
            faults.Add($"it cannot tell whether interventions move {FitWords.Some(fit.UnclearSign, agents)}");

        // Some games are unstable, and a close fit shows that. In a loose one it is the mark of a trend.
        if (fit is { SpectralRadius: >= 1, Close: false })
            faults.Add($"it is unstable, with a spectral radius of about {Wording.Number(fit.SpectralRadius, 4)}");
        if (fit is { HeldOutRounds: 0, Close: false })
            faults.Add("the log has no rounds to spare for a test of it");
        if (PredictsBadly(fit, agents))
            faults.Add("it predicts held-out rounds no better than \"no change\" does");
        return faults.Count == 0 ? null : $"The fit is too poor to choose a target from: {string.Join("; ", faults)}.";
    }

    /// <summary>Over all agents, or for half of them, which does not depend on their units.</summary>
    public static bool PredictsBadly(FitQuality fit, int agents) =>
        fit.Unpredicted.Count > 0 && (fit.HeldOutError >= fit.NoChangeError || 2 * fit.Unpredicted.Count >= agents);
}
