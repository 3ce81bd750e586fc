namespace AgentsSim.Design.Certificates;

/// <summary>Checks the standard errors and the quality of fit that a certified design states.</summary>
internal static class StatedAppraisal
{
    private const double Agreement = 1e-6;

    // The radius is stated to three decimals, and another processor may round the last one the other way.
    private const double RadiusAgreement = 0.0015;

    /// <summary>Null if the log gives what the design states. Earlier releases stated neither.</summary>
    public static string? Flaw(ControllerDesign design, DesignRequest request)
    {
        if (design is { UStarStandardError: null, Fit: null })
            return null;
        DesignOptions options = request.Options with { Taxes = design.Taxes, Network = design.Network };
        Appraisal? found = Repeated(design, request with { Options = options });
        if (design.UStarStandardError is { } errors && (found is null || !errors.Zip(found.UStarErrors, Agree).All(same => same)))
            return "u_star_standard_error is not what the log gives.";
        return design.Fit is null || (found?.Quality is { } quality && Agree(design.Fit, quality))
            ? null
            : "fit is not what the log gives.";
    }

    private static Appraisal? Repeated(ControllerDesign design, DesignRequest request) => design.Certificate switch
    {
        NetworkCertificate => SparseModel.Gather(request).Appraise(),
        SmallGainCertificate proof => (CouplingEvidence.Of(request, proof.Source) as ResponseRows)?.Appraise?.Invoke(),
        _ => LockStepModel.Gather(request).Appraise?.Invoke(),
    };

    private static bool Agree(double stated, double found) => Math.Abs(stated - found) <= Agreement * Math.Abs(found);

    private static bool Agree(FitQuality stated, FitQuality found)
    {
        static IReadOnlyList<string>[] Lists(FitQuality fit) =>
            [fit.Unpredicted, fit.WrongSign, fit.UnclearSign, fit.Explosive, fit.Extrapolated];

        // A log may be verified under other names for its agents.
        return stated.HeldOutRounds == found.HeldOutRounds
            && Agree(stated.HeldOutError ?? 0, found.HeldOutError ?? 0)
            && Agree(stated.NoChangeError ?? 0, found.NoChangeError ?? 0)
            && stated.Close == found.Close
            && Math.Abs(stated.SpectralRadius - found.SpectralRadius) <= RadiusAgreement
            && Lists(stated).Select(names => names.Count).SequenceEqual(Lists(found).Select(names => names.Count))
            && (stated.WhyTooPoor is null) == (found.WhyTooPoor is null);
    }
}
