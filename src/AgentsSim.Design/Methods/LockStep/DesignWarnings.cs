namespace AgentsSim.Design.Methods;

/// <summary>Puts into words what a finished design does not guarantee.</summary>
internal static class DesignWarnings
{
    public static ControllerDesign Add(ControllerDesign design, IIdentifiedModel identified, string? obstacle) => design with
    {
        WhyNotCertified = design.Certified ? null : obstacle ?? $"{design.WhyNotCertified} {Remedy(identified)}",
        Warnings = [.. Warnings(design, identified)],
    };

    private static string Remedy(IIdentifiedModel identified)
    {
        if (identified.Request.Options.Bounds is { } bounds
            && identified.Request.Target.Where((x, n) => bounds.Holds(n, x)).Any())
        {
            return "Move the target off its bound.";
        }
        string slower = identified.Request.Options.Decay < 1 ? ", or ask for a decay nearer to 1" : "";
        if (identified.Request.Options.Method == DesignMethod.Sdp && !identified.IsNoisy)
            return $"The solver's answer is not accurate enough to be confirmed. Use method structured{slower}.";
        return identified.IsNoisy
            ? "No gains were found that suit every game within the noise bound. Probe with larger interventions, " +
              $"or declare a tighter bound{slower}."
            : $"Rounding in the log leaves too much open. Probe with larger interventions or in shorter episodes{slower}.";
    }

    private static IEnumerable<string> Warnings(ControllerDesign design, IIdentifiedModel identified)
    {
        if (design is { Bounds: not null, Certified: true, StartCertified: false })
        {
            yield return "The start is not certified: it lies outside the region that the bounds leave. Steering may " +
                "still converge; a start nearer to the target, or a target further from the bounds, can be certified.";
        }
        else if (design is { Budget: not null, Lyapunov.StartValue: > 1 and var value })
        {
            string looked = identified.Request.Options.Decay is null
                ? "none of the slower designs that were tried covers it"
                : "no slower decay than the one asked for was tried";
            yield return $"The start is not certified: it lies {Wording.Number(Math.Sqrt(value))} times as " +
                $"far out as the edge of the region, and {looked}. Steering may still converge; " +
                "a wider budget enlarges the region.";
        }
        if (!identified.IsNoisy || !design.Certified)
            yield break;
        if (design.UStarError is not { } errors)
        {
            yield return "The noise leaves no bound on the error of u*. The integrator finds the true u* all the same.";
            yield break;
        }
        int worst = Array.IndexOf(errors, errors.Max());
        yield return $"The noise leaves u* uncertain by up to ±{Wording.Number(Wording.RoundUp(errors[worst], 2))} " +
            $"(agent {identified.Request.Log.Names[worst]}; see u_star_error). " +
            (design.Budget is null
                ? "Convergence does not depend on it: the integrator finds the true u*."
                : "Each rho is reduced by that error. The region's shape is certified, but its centre z* is uncertain with u*; " +
                  "the test of the start allows for that.");
    }
}
