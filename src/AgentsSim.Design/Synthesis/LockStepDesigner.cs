using AgentsSim.Design.Certificates;
using AgentsSim.Design.Data;

namespace AgentsSim.Design.Synthesis;

/// <summary>
/// Designs for the paper's timing: tries candidates from the most wanted down, checks each, and keeps the best.
/// </summary>
internal sealed class LockStepDesigner
{
    public const double UsualDecay = 0.9;

    // The rates to fall back on when the user fixed none; fewer for games in which each takes many seconds.
    private static readonly double[] Decays = [UsualDecay, 0.95, 0.98, 0.995], FewDecays = [UsualDecay, 0.98];
    private const int SlowGame = 150;

    // Method auto turns to the SDP up to this size, where it takes a fraction of a second.
    private const int SmallGame = 12;

    // A start of a larger value is beyond what the SDP gains over the structured search, or steering over its certificate.
    private const double WithinReach = 30;

    private readonly Evidence evidence;
    private readonly Allowance? allowance;
    private readonly StructuredMethod structured;
    private readonly SdpMethod sdp;
    private readonly double[] decays;
    private ControllerDesign? best;

    private LockStepDesigner(Evidence evidence)
    {
        this.evidence = evidence;
        allowance = Options.Budget is { } budget ? Allowance.Of(budget, evidence) : null;
        decays = Options.Decay is { } decay ? [decay] : evidence.Request.Agents <= SlowGame ? Decays : FewDecays;
        var game = new ScaledGame(evidence);
        sdp = new(game);
        structured = new(game, evidence.Fit);
    }

    private DesignOptions Options => evidence.Request.Options;

    // What rules out a certificate, whatever the gains.
    private string? Obstacle => evidence.Misfit ?? allowance?.Doubt;

    /// <exception cref="DesignException">There is no design.</exception>
    public static ControllerDesign Design(DesignRequest request)
    {
        Evidence evidence = Evidence.Gather(request);
        if (request.Options.Budget is not { } budget || !evidence.IsRough
            || Headroom.MovedInside(budget, evidence.Holding) is not { } moved)
        {
            return new LockStepDesigner(evidence).Run();
        }
        ControllerDesign design = new LockStepDesigner(evidence with { Holding = moved }).Run();
        return design with { Warnings = [Headroom.InDoubt, .. design.Warnings] };
    }

    private ControllerDesign Run()
    {
        bool againstNoise = evidence.IsNoisy && Obstacle is null;
        Try(Candidates(againstNoise), wantsCertificate: Obstacle is null);
        if (againstNoise && best is not { Certified: true })
        {
            // Gains for the fitted game are the best guess when none suit every possible one.
            best = null;
            Try(Candidates(againstNoise: false), wantsCertificate: false);
        }
        return best is not null ? Remarks.Add(best, evidence, Obstacle) : throw new DesignException(
            DesignFailure.Infeasible,
            $"No gains were found for this log{(Options.Decay is null ? "" : " at this decay; ask for one nearer to 1")}. " +
            (evidence.Misfit ?? "Floating point cannot hold the region or the rate that they would need."));
    }

    // Each candidate is made only if those before it fell short. An attempt that finds nothing gives null.
    private IEnumerable<Candidate?> Candidates(bool againstNoise) => allowance is not null
        ? Regions(allowance.Rho, againstNoise)
        : (againstNoise ? decays : decays[..1]).SelectMany(decay =>
            Options.Method == DesignMethod.Sdp
                ? [sdp.Stabilize(decay, againstNoise)]
                : structured.Stabilize(decay, againstNoise));

    private IEnumerable<Candidate?> Regions(double[] rho, bool againstNoise)
    {
        if (Options.Method == DesignMethod.Sdp)
        {
            // This method promises the maximal η, so only the decay may give way to the start.
            foreach (double decay in decays)
                yield return sdp.Enlarge(decay, rho, againstNoise);
            yield break;
        }
        yield return structured.Enlarge(decays[0], rho, againstNoise);
        foreach (double decay in decays)
        {
            foreach (Candidate? candidate in structured.ReachForStart(decay, rho, againstNoise))
                yield return candidate;
            if (Options.Method == DesignMethod.Auto && evidence.Request.Agents <= SmallGame
                && best is not { StartValue: > WithinReach })
                yield return sdp.ReachForStart(decay, rho, againstNoise, best?.X);
        }
    }

    private void Try(IEnumerable<Candidate?> candidates, bool wantsCertificate)
    {
        foreach (Candidate candidate in candidates.OfType<Candidate>())
        {
            if (Checked(candidate) is { } design && IsBetter(design))
                best = design;
            if (best is not null && Shortfall(best) <= 1 && (best.Certified || !wantsCertificate))
                return;
        }
    }

    private static double Shortfall(ControllerDesign design) => design.Budget is null ? 1 : Math.Max(1, design.StartValue!.Value);

    // A slower decay is worth having only if it brings the start within reach.
    private bool IsBetter(ControllerDesign design) => best is null || (design.Certified == best.Certified
        ? Shortfall(design) < Shortfall(best) && (design.Decay <= best.Decay || Shortfall(design) <= WithinReach)
        : design.Certified);

    private ControllerDesign? Checked(Candidate candidate)
    {
        ControllerDesign design = candidate.ToDesign(evidence.Request, evidence.Holding) with
        {
            Residual = evidence.Residual,
            SuggestedNoiseBound = evidence.SuggestedBound,
            Model = new([evidence.Fit.Coupling], [evidence.Fit.Response], evidence.Fit.Constant),
        };
        if (StartPlacement.Of(design, evidence.Request.Start, design.UStarError) is not { } placed
            || !double.IsFinite(placed.Value + placed.Z0.Sum()))
        {
            return null;
        }
        design = design with { Z0 = placed.Z0, ZStar = placed.ZStar, StartValue = placed.Value };
        Verdict verdict = Claims.Check(design, evidence);
        return design with
        {
            Certified = verdict.Holds,
            WhyNotCertified = verdict.Reason,
            StartCertified = verdict.Holds && Shortfall(design) <= 1,
        };
    }
}
