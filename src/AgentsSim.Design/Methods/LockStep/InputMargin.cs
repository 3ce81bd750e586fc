namespace AgentsSim.Design.Methods;

/// <summary>The ρ to design for, and whether the log leaves it in doubt that there is any.</summary>
internal sealed record InputMargin(double[] Rho, string? Doubt)
{
    // A u* whose distance from a limit is within both its error and this is taken to lie on it.
    private const double OnTheLimit = 1e-7;

    /// <exception cref="DesignException">The budget cannot hold u*.</exception>
    public static InputMargin Of(Budget budget, LockStepModel identified)
    {
        (double[] uStar, double[]? errors) = identified.SteadyStateInput;
        IReadOnlyList<string> names = identified.Request.Log.Names;
        double[] room;
        try
        {
            room = Headroom.Of(budget, uStar, Vectors.Of(uStar.Length, n => Math.Min(errors?[n] ?? 0, OnTheLimit)), names);
        }
        catch (DesignException tooSmall) when (identified.Misfit is not null || identified.IsNoisy)
        {
            string doubt = identified.Misfit ?? "The log is noisy.";
            throw new DesignException(tooSmall.Reason, $"{tooSmall.Message} These figures are estimates. {doubt}");
        }

        // A check on another processor may find u* elsewhere within its rounding error, so that is allowed for thrice.
        double[]? allowed = errors is null ? null : Vectors.Scaled(errors, identified.IsNoisy ? 1.001 : 3);
        int[] unsure = [.. Enumerable.Range(0, room.Length).Where(n => !(room[n] > allowed?[n]))];
        if (unsure.Length == 0)
            return new(Vectors.Difference(room, allowed!), null);
        string Needs(int n) => $"agent {names[n]} needs u* = {Wording.Number(uStar[n], 4)} " +
            (allowed is null ? "with no bound on its error" : $"± {Wording.Number(allowed[n], 2)}");
        return new(
            room,
            $"The log leaves it open whether the budget holds the target: {Wording.List(unsure, Needs)}. " +
            "Widen the budget, or probe with larger interventions.");
    }
}
