namespace AgentsSim.Design.Certificates;

/// <summary>Checks what a design says of its log beside the certificate, since reports repeat that too.</summary>
internal static class Diagnostics
{
    /// <summary>Null if whatever the design names is what was found. It need not name everything.</summary>
    public static string? Flaw(ControllerDesign design, FittedModel? model, double? residual, Func<DelayMargins?> margins)
    {
        if (design.SuggestedNoiseBound is not null || design.WhyNotCertified is not null)
            return "A certified design has no suggested_noise_bound and no why_not_certified.";
        if (design.Model is { } stored && (model is null || !Agree(stored, model)))
            return "model is not the game that fits the log.";

        // Two exact logs of one game leave different rounding errors.
        double scale = Math.Max(Spans.Largest(design.Target), Spans.Largest(model?.Constant ?? []));
        if (design.Residual is { } claimed
            && !(residual is { } found && claimed >= 0 && Exactness.Agrees(claimed - found, scale + found)))
            return "residual is not what the fit leaves unexplained.";
        return design.Margins is null || design.Margins == margins()
            ? null
            : "margins are not those of the gains in the fitted game.";
    }

    private static bool Agree(FittedModel stored, FittedModel found)
    {
        static bool Near(double[] a, double[] b) =>
            Spans.Largest(Vectors.Difference(a, b)) <= Claims.Agreement * (1 + Spans.Largest(b))
            && Array.TrueForAll(a, double.IsFinite);
        static bool AllNear(Matrix<double>[] a, Matrix<double>[] b) =>
            a.Length == b.Length && a.Zip(b).All(lag => Near(((MatrixView)lag.First).Data, ((MatrixView)lag.Second).Data));
        return AllNear(stored.ActionLags, found.ActionLags) && AllNear(stored.InterventionLags, found.InterventionLags)
            && Near(stored.Constant, found.Constant);
    }
}
