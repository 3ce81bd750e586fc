namespace AgentsSim.Design.Certificates;

/// <summary>Checks all that a design claims: its inequalities, u*, ρ, z(0) and the start.</summary>
internal static class Claims
{
    // Another processor may round differently; nothing that matters is this small.
    public const double Agreement = 1e-7;

    // The value of the start also holds the errors of u*, of which each processor finds its own.
    private const double StartAgreement = 1e-4;

    public static Verdict Check(
        ControllerDesign design, DesignRequest request, Plant plant, Uncertainty uncertainty, SteadyStateInput steady, bool noisy)
    {
        request.Report("checking the certificate");
        Verdict inequalities = Inequalities.Check(plant, uncertainty, design);
        return inequalities.Holds ? CheckEquilibrium(design, request, steady, noisy) : inequalities;
    }

    /// <summary>All but the inequalities, which must have been found to hold.</summary>
    public static Verdict CheckEquilibrium(ControllerDesign design, DesignRequest request, SteadyStateInput steady, bool noisy) =>
        Verdict.Of(
            WithinBounds.Flaw(design, request.Log.Names) ?? SteadyStateFlaw(design, request, steady, noisy)
                ?? StartFlaw(design, request, steady));

    public static string? SteadyStateFlaw(ControllerDesign design, DesignRequest request, SteadyStateInput steady, bool noisy)
    {
        (double[] uStar, double[]? errors) = steady;
        if (design.UStar?.Length != uStar.Length)
            return "u_star is missing, or not of the size of the game.";
        if (errors is null && (design.IsRegional || design.Budget is not null || design.UStarError is not null))
        {
            string claim = design.Budget is null ? "place the region" : "say that the budget holds it";
            return $"The log leaves u* too uncertain to {claim}.";
        }
        bool sameFit = design.UStar.SequenceEqual(uStar);
        for (int n = 0; n < uStar.Length; n++)
        {
            string agent = request.Log.Names[n];
            double error = errors?[n] ?? 0, near = Agreement * (Math.Abs(uStar[n]) + error);

            // In an exact log the error is all rounding, and so is how far two fits of it may differ.
            double slack = errors is null ? near : noisy ? Math.Min(near, error) : error;
            if (!(Math.Abs(design.UStar[n] - uStar[n]) <= slack))
                return $"u_star of agent {agent} is {Wording.Number(design.UStar[n], 8)}, " +
                    $"but the log gives {Wording.Number(uStar[n], 8)}.";
            if (design.UStarError?[n] is { } stated
                && !(sameFit ? Math.Abs(stated - error) <= Agreement * error : stated >= error - slack))
                return $"u_star_error of agent {agent} is not the {Wording.Number(error)} that the log leaves open.";
            if (design is { Budget: { } budget, Rho: { } rho } && rho[n] > Headroom.Room(budget, n, uStar[n]) - error)
                return $"rho of agent {agent} exceeds the room between its u* and its budget.";
        }
        return null;
    }

    public static string? StartFlaw(ControllerDesign design, DesignRequest request, SteadyStateInput steady)
    {
        double[]? errors =
            steady.Errors?.Select((error, n) => error + Math.Abs(design.UStar![n] - steady.Interventions[n])).ToArray();
        if (StartPlacement.Of(design, request.Start, errors) is not { } best)
            return "kz is singular, so the loop has no single equilibrium.";
        (string, double[]?, double[])[] sums = [("z0", design.Z0, best.Z0), ("z_star", design.ZStar, best.ZStar)];
        foreach ((string name, double[]? claimed, double[] found) in sums)
        {
            for (int n = 0; n < claimed?.Length; n++)
            {
                double scale = Math.Abs(best.Z0[n]) + Math.Abs(best.ZStar[n]) + Math.Abs(design.Target[n] - request.Start[n]);
                if (!(Math.Abs(claimed[n] - found[n]) <= Agreement * scale))
                {
                    return $"{name} of agent {request.Log.Names[n]} is {Wording.Number(claimed[n], 8)}, but the gains, " +
                        $"X and the start give {Wording.Number(found[n], 8)}.";
                }
            }
        }
        if (design.Lyapunov?.StartValue is { } value && !(Math.Abs(value - best.Value) <= StartAgreement * best.Value))
            return $"start_value is {Wording.Number(value, 8)}, but X and the start give {Wording.Number(best.Value, 8)}.";
        return design is { StartCertified: true, IsRegional: true } && !(best.Value <= 1)
            ? "The start is marked as certified, but lies outside the region."
            : null;
    }
}
