namespace AgentsSim.Design.Methods;

/// <summary>
/// Designs for the paper's timing: tries candidates from the most wanted down, checks each, and keeps the best.
/// </summary>
internal sealed class LockStepDesigner
{
    public const double UsualDecay = 0.9;

    // The rates to fall back on when the user fixed none; fewer for games in which each takes many seconds.
    public static readonly double[] Decays = [UsualDecay, 0.95, 0.98, 0.995];
    private static readonly double[] FewDecays = [UsualDecay, 0.98];
    private const int SlowGame = 150;

    // Method auto turns to the SDP up to this size, where it takes a fraction of a second.
    private const int MostForSdp = 12;

    // A start of a larger value is beyond what the SDP gains over the structured search, or steering over its certificate.
    private const double WithinReach = 30;

    private readonly LockStepModel identified;
    private readonly InputMargin? inputMargin;
    private readonly StructuredMethod structured;
    private readonly SdpMethod sdp;
    private readonly double[] decays;
    private ControllerDesign? best;

    private LockStepDesigner(LockStepModel identified)
    {
        this.identified = identified;
        inputMargin = Options.Budget is { } budget ? InputMargin.Of(budget, identified) : null;
        decays = Options.Decay is { } decay ? [decay] : identified.Request.Agents <= SlowGame ? Decays : FewDecays;
        var game = new ScaledGame(identified);
        sdp = new(game);
        structured = new(game, identified.Fit);
    }

    private DesignOptions Options => identified.Request.Options;

    // What rules out a certificate, whatever the gains.
    private string? Obstacle => identified.Misfit ?? inputMargin?.Doubt;

    /// <exception cref="DesignException">There is no design.</exception>
    public static ControllerDesign Design(LockStepModel identified)
    {
        DesignRequest request = identified.Request;
        if (request.Options.Budget is not { } budget || Headroom.MovedInside(budget, identified.SteadyStateInput) is not { } moved
            || !identified.LeavesOpen(budget))
        {
            return new LockStepDesigner(identified).Run();
        }
        ControllerDesign design = new LockStepDesigner(identified with { SteadyStateInput = moved }).Run();
        return design with
        {
            UStar = identified.IsRough ? design.UStar : null,
            WhyNotCertified = identified.Misfit ?? Headroom.Undecided,
            Warnings = [Headroom.InDoubt, .. design.Warnings],
        };
    }

    private ControllerDesign Run()
    {
        bool againstNoise = identified.IsNoisy && Obstacle is null;
        Try(Candidates(againstNoise), wantsCertificate: Obstacle is null);
        if (againstNoise && best is not { Certified: true })
        {
            // Gains for the fitted game are the best guess when none suit every possible one.
            best = null;
            Try(Candidates(againstNoise: false), wantsCertificate: false);
        }
        return best is not null ? DesignWarnings.Add(best, identified, Obstacle) : throw new DesignException(
            DesignFailure.Infeasible,
            $"No gains were found for this log{(Options.Decay is null ? "" : " at this decay; ask for one nearer to 1")}. " +
            (identified.Misfit ?? "Floating point cannot hold the region or the rate that they would need."));
    }

    // Each candidate is made only if those before it fell short. An attempt that finds nothing gives null.
    private IEnumerable<Candidate?> Candidates(bool againstNoise) => inputMargin is not null
        ? Regions(inputMargin.Rho, againstNoise)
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
            if (Options.Method == DesignMethod.Auto && identified.Request.Agents <= MostForSdp
                && best is not { Lyapunov.StartValue: > WithinReach })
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

    private static double Shortfall(ControllerDesign design) =>
        !design.IsRegional ? 1 : Math.Max(1, design.Lyapunov!.StartValue!.Value);

    // A slower decay is worth having only if it brings the start within reach.
    private bool IsBetter(ControllerDesign design) => best is null || (design.Certified == best.Certified
        ? Shortfall(design) < Shortfall(best) && (design.Decay <= best.Decay || Shortfall(design) <= WithinReach)
        : design.Certified);

    private ControllerDesign? Checked(Candidate candidate) => identified.Certify(candidate.ToDesign(identified) with
    {
        Residual = identified.Residual,
        SuggestedNoiseBound = identified.SuggestedBound,
        Model = identified.Model,
        Appraise = identified.Appraise,
    });
}
