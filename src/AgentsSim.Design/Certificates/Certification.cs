namespace AgentsSim.Design.Certificates;

/// <summary>The one step by which a design comes to be certified. That speaks of its log alone, and of no run.</summary>
internal static class Certification
{
    public static ControllerDesign MarkedBy(this ControllerDesign design, Verdict verdict, bool coversStart) => design with
    {
        Certified = verdict.Holds,
        WhyNotCertified = verdict.Reason,
        StartCertified = verdict.Holds && coversStart,
    };

    /// <summary>Places the start deepest in the design's region, and checks it all. Null if it cannot be placed.</summary>
    public static ControllerDesign? Certify(this IIdentifiedModel model, ControllerDesign design)
    {
        design = WithinBounds.Fitted(design);
        if (StartPlacement.Of(design, model.Request.Start, model.SteadyStateInput.Errors) is not { } placed
            || !double.IsFinite(placed.Value + placed.Z0.Sum()))
        {
            return null;
        }
        design = design with
        {
            Law = (PiLaw)design.Law with { Z0 = placed.Z0 },
            Certificate = design.Lyapunov! with { ZStar = placed.ZStar, StartValue = placed.Value },
        };
        return design.MarkedBy(model.Check(design), !design.IsRegional || (placed.Value <= 1 && model.StartIsKnown));
    }
}
