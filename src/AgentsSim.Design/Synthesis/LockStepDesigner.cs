using AgentsSim.Design.Certificates;
using AgentsSim.Design.Data;

namespace AgentsSim.Design.Synthesis;

/// <summary>Designs for the paper's timing: tries candidates in turn, checks each, and keeps the best.</summary>
internal static class LockStepDesigner
{
    public static ControllerDesign Design(DesignRequest request)
    {
        Evidence evidence = Evidence.Gather(request);
        var candidates = new Candidates(evidence);
        ControllerDesign? best = null;
        foreach (Candidate? candidate in candidates.InOrder(() => best))
        {
            if (candidate is not null && Checked(candidate, evidence) is { } design && IsBetter(design, best))
                best = design;
            if (best is not null && Shortfall(best) <= 1 && (best.Certified || !candidates.CanCertify))
                break;
        }
        if (best is null)
        {
            throw new DesignException(
                DesignFailure.Infeasible,
                $"No gains were found for this log{(request.Options.Decay is null ? "" : " at this decay; ask for one nearer to 1")}. " +
                (evidence.Misfit ?? "Floating point cannot hold the region or the rate that they would need."));
        }
        return Remarks.Add(best, evidence, candidates.WhyNoCertificate);
    }

    private static double Shortfall(ControllerDesign design) => design.Budget is null ? 1 : Math.Max(1, design.StartValue!.Value);

    private static bool IsBetter(ControllerDesign design, ControllerDesign? best) =>
        best is null || (design.Certified == best.Certified ? Shortfall(design) < Shortfall(best) : design.Certified);

    private static ControllerDesign? Checked(Candidate candidate, Evidence evidence)
    {
        (DesignRequest request, ResponseFit fit, Holding holding) = evidence;
        ControllerDesign design = candidate.ToDesign(request, holding) with
        {
            Residual = evidence.Residual,
            SuggestedNoiseBound = evidence.SuggestedBound,
            Model = new([fit.Coupling], [fit.Response], fit.Constant),
        };
        if (!Matrices.IsFinite(candidate.K) || StartPlacement.Of(design, request.Start, holding.Errors) is not { } placed
            || !double.IsFinite(placed.Value + placed.Z0.Sum()))
        {
            return null;
        }
        design = design with { Z0 = placed.Z0, ZStar = placed.ZStar, StartValue = placed.Value };
        Verdict verdict = Claims.Check(design, evidence);
        return design with { Certified = verdict.Holds, WhyNotCertified = verdict.Reason, StartCertified = verdict.Holds && Shortfall(design) <= 1 };
    }
}
