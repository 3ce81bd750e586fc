namespace AgentsSim.Design.Diagnosis;

/// <summary>The quality of a fit in sentences.</summary>
internal static class FitWords
{
    public const string Causes =
        "Possible causes are noise that drowns the interventions, responses that are not linear, trends, omitted variables " +
        "that move the actions, and interventions that answer the actions, as prices answer demand. Standard errors allow " +
        "only for the noise. Remove trends and common shocks from the log, or log more rounds of interventions that are " +
        "varied widely and at random.";

    public static string Score(FitQuality fit) => fit is { HeldOutError: { } error, NoChangeError: { } noChange }
        ? $"With the last {Wording.Count(fit.HeldOutRounds, "round")} held out, the fit misses an action there by " +
            $"{Wording.Number(error, 2)}, and \"no change\" by {Wording.Number(noChange, 2)} (root mean squares)."
        : "No rounds could be held out to test the fit: the others would not determine it.";

    public static string Some(IReadOnlyList<string> names, int agents) =>
        $"{names.Count} of {Wording.Count(agents, "agent")} ({Wording.List(names)})";

    public static IEnumerable<string> Warnings(FitQuality fit, int agents, bool hasTarget)
    {
        List<string> warnings = [];
        if (fit.WrongSign.Count > 0)
        {
            string flag = 2 * fit.WrongSign.Count > agents ? " Check whether the interventions are taxes (--taxes)." : "";
            warnings.Add(
                $"The fit has the wrong sign for {Some(fit.WrongSign, agents)}: a tax raises their action, and a subsidy " +
                $"lowers it.{flag}");
        }
        if (fit.UnclearSign.Count > 0)
        {
            warnings.Add(
                $"For {Some(fit.UnclearSign, agents)}, the effect of the intervention is within two standard errors of 0. " +
                $"Their {(hasTarget ? "u*" : "q and d")} can be off by far more than the standard errors suggest.");
        }
        if (fit.SpectralRadius >= 1)
        {
            warnings.Add(
                $"The fitted game is unstable: its spectral radius is about {Wording.Number(fit.SpectralRadius, 4)}, so under " +
                $"constant interventions its play is explosive. It runs away fastest for {Some(fit.Explosive, agents)}.");
        }
        if (PoorFit.PredictsBadly(fit, agents))
            warnings.Add($"On held-out rounds the fit does no better than \"no change\" for {Some(fit.Unpredicted, agents)}.");
        if (fit.Extrapolated.Count > 0)
        {
            string extrapolated = Some(fit.Extrapolated, agents);
            warnings.Add(hasTarget
                ? $"u* is an extrapolation for {extrapolated}: it lies outside all their logged interventions."
                : $"d and play without interventions are extrapolations for {extrapolated}: u = 0 lies outside all their " +
                    "logged interventions.");
        }
        if (warnings.Count > 0 && !fit.Close)
            warnings.Add(Causes);
        return warnings;
    }
}
