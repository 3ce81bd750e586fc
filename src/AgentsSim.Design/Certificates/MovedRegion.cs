namespace AgentsSim.Design.Certificates;

/// <summary>
/// The inequalities do not mention d, so a shift in it only moves u*, and the region's centre with it. The budget may leave
/// less room around the new u*; then a smaller level set of V is what they prove to converge.
/// </summary>
internal static class MovedRegion
{
    // Far more than the rounding in a shift that was measured from exact play.
    private const double ShiftError = 1e-6;
    private const double Inside = 0.999;

    public static string? Flaw(ControllerDesign design, double[] shift, double[] actions, double[] state)
    {
        if (design.NoiseBound > 0)
            return "A shift in d moves u* and the certified region, and noise leaves it open how far.";
        double[] uStar = Vectors.Difference(design.UStar!, shift);
        double[] errors = Vectors.Of(
            uStar.Length, n => (design.UStarError?[n] ?? 0) + (ShiftError * (1 + Math.Abs(uStar[n]) + Math.Abs(shift[n]))));
        ControllerDesign moved = design with { UStar = uStar, UStarError = errors };
        if (design.Lyapunov is not { X: { } x } certificate || CholeskyFactor.Of(x) is not { } region
            || StartPlacement.Of(moved, actions, null) is not { } centre)
        {
            return "A shift in d moves u*, and this certificate has no region that could be moved with it.";
        }

        double level = 1;
        if (design.Budget is { } budget)
        {
            // The most that each agent's row of ZX⁻¹ gives on V ≤ 1, squared.
            double[] used = Vectors.SquaredColumnNorms(Dense.SolveLower(region.Lower, ((MatrixView)certificate.Z!).T));
            for (int n = 0; n < used.Length; n++)
            {
                double room = Headroom.Room(budget, n, uStar[n]) - errors[n];
                if (!(room > 0))
                    return $"After the shift in d, the budget has no room for u* = {Wording.Number(uStar[n], 4)}.";
                level = Math.Min(level, room * room / used[n]);
            }
        }
        moved = moved with { Certificate = certificate with { ZStar = centre.ZStar } };
        double value = WorstValue(moved, actions, state);
        return value <= Inside * level
            ? null
            : $"The shift in d moved the certified region, and left play outside it: V = {Wording.Number(value)}, " +
              $"where at most {Wording.Number(level)} is covered.";
    }

    /// <summary>The most that V can be in this state, since the error of u* leaves the region's centre open.</summary>
    public static double WorstValue(ControllerDesign design, double[] actions, double[] state)
    {
        if (design.LyapunovFunction() is not { } lyapunov
            || StartPlacement.Of(design, design.Target, design.UStarError) is not { } worst
            || StartPlacement.Of(design, design.Target, null) is not { } estimated)
        {
            return double.PositiveInfinity;
        }

        // √V is a norm, so the distance between the estimated centre and the true one adds to it.
        double betweenCentres = Math.Sqrt(worst.Value) - Math.Sqrt(estimated.Value);
        double distance = Math.Sqrt(lyapunov(actions, state)) + betweenCentres;
        return distance * distance;
    }
}
