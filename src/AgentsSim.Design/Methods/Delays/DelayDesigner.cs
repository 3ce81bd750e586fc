namespace AgentsSim.Design.Methods;

/// <summary>
/// Designs from a log whose delays are only bounded: tries candidates in turn, checks each, and keeps the best.
/// </summary>
internal sealed class DelayDesigner
{
    // Input weights: for steps that the model predicts but whose timing is chance, and for play that it predicts only roughly.
    private static readonly double[] ChanceCautions = [0.1, 3, 30], RoughCautions = [4, 16, 64, 256, 1024];
    private static readonly double[] Decays = [0.9, 0.95, 0.98, 0.995, 1];

    // State weights: one that stretches the region towards the start, and one for when that leaves X too flat to check.
    private static readonly double[] Epsilons = [1e-5, 1e-3];

    private readonly DelayedModel identified;
    private readonly LiftedGains gains;
    private readonly double[] decays;
    private readonly bool budgetInDoubt;

    private DelayDesigner(DelayedModel identified)
    {
        if (identified.Request.Options.Budget is { } limits && identified.LeavesOpen(limits))
        {
            SteadyStateInput? moved = Headroom.MovedInside(limits, identified.SteadyStateInput);
            budgetInDoubt = moved is not null;
            identified = identified with { SteadyStateInput = moved ?? identified.SteadyStateInput with { Errors = null } };
        }
        this.identified = identified;
        decays = Request.Options.Decay is { } decay ? [decay] : Decays;
        gains = new(identified.Lifted, Play.Activation, Request, Request.Options.Budget is { } budget ? Room(budget) : null);
    }

    private DesignRequest Request => identified.Request;

    private DelayedPlay Play => identified.Fit.Play;

    /// <exception cref="DesignException">The budget cannot hold u*, or no gains were found.</exception>
    public static ControllerDesign Design(DelayedModel identified)
    {
        var designer = new DelayDesigner(identified);
        string slower = identified.Request.Options.Decay is null ? "" : " at this decay; ask for one nearer to 1";
        ControllerDesign design = designer.Tolerant() ?? designer.Best() ?? throw new DesignException(
            DesignFailure.Infeasible,
            $"No gains were found for this log{slower}. " +
            (identified.WhyNoCertificate ?? "Floating point cannot hold the region or the rate that they would need."));
        bool predictable = designer.Play.EveryoneRevises && !identified.Fit.IsIrregular;
        return design with
        {
            Appraise = () => Appraisal.Of(identified.Fit.Statistics(identified.Request.Target), identified.Request),
            Warnings = [.. designer.Warnings(design)],
            LazyMargins = predictable ? new(() => new ClosedLoop(designer.Play, design).Margins()) : null,
        };
    }

    // A log without delay says nothing of the delays that the user expects, so gains are sought that bear them all.
    private ControllerDesign? Tolerant() => Play.Timing.HasDelay || !Play.EveryoneRevises ? null
        : RoughCautions.Select(caution => Checked(gains.Cautious(caution, decays)))
            .FirstOrDefault(design =>
                design is not null && new ClosedLoop(Play, design).Tolerates(Request.Options.MaxDelay) && Converges(design));

    private ControllerDesign? Best()
    {
        bool certifiable = identified.WhyNoCertificate is null;
        ControllerDesign? best = null;
        (bool, bool, double) bestMerit = default;
        foreach (ControllerDesign design in Candidates().Select(Checked).OfType<ControllerDesign>())
        {
            bool inside = design.Budget is null || design.Lyapunov!.StartValue <= 1;
            if (certifiable ? design.Certified && inside : Converges(design))
                return design;
            // Outside the region, what counts is whether the fitted game gets to the target all the same, and how soon.
            int? rounds = identified.Lifted.SettlingRounds(design);
            (bool, bool, double) merit = (design.Certified, rounds is not null, -(rounds ?? design.Lyapunov!.StartValue!.Value));
            if (best is null || merit.CompareTo(bestMerit) > 0)
                (best, bestMerit) = (design, merit);
        }
        return best;
    }

    private IEnumerable<Candidate?> Candidates()
    {
        IEnumerable<Candidate?> regions = Request.Options.Budget is null
            ? []
            : decays.Where(decay => decay < 1 || decays.Length == 1)
                .SelectMany(decay =>
                    Epsilons.Select(epsilon => gains.Enclose(decay, epsilon, identified.SteadyStateInput.Interventions)));
        double[] cautions = identified.Fit.IsIrregular ? RoughCautions[1..] : Play.EveryoneRevises ? [] : ChanceCautions;
        return cautions.Select(caution => gains.Cautious(caution, decays)).Concat(regions).Concat(decays.Select(gains.Brisk));
    }

    private bool Converges(ControllerDesign design) =>
        design.Budget is null || budgetInDoubt || identified.Lifted.SettlingRounds(design) is not null;

    private ControllerDesign? Checked(Candidate? candidate)
    {
        if (candidate is null || !Matrices.IsFinite(candidate.K))
            return null;
        (int n, FittedModel model) = (Request.Agents, identified.Lifted.Model);
        int remembered = candidate.K.ColumnCount - (2 * n);
        ControllerMemory? memory = remembered == 0 ? null : new(
            model.ActionLags.Length - 1, model.InterventionLags.Length - 1, candidate.K.SubMatrix(0, n, 2 * n, remembered),
            identified.Lifted.InitialMemory(Request.Start));
        return identified.Certify(candidate.ToDesign(identified, memory) with
        {
            MaxDelay = Request.Options.MaxDelay,
            Timing = Play.Timing,
            Model = model,
            Residual = identified.Fit.Residual,
        });
    }

    private double[] Room(Budget budget)
    {
        (double[] uStar, double[]? errors) = identified.SteadyStateInput;
        try
        {
            // A check on another processor may find u* elsewhere within its rounding error, so that is allowed for thrice.
            return Headroom.Of(budget, uStar, errors is null ? null : Vectors.Scaled(errors, 3), Request.Log.Names);
        }
        catch (DesignException tooSmall) when (!identified.Fit.IsExact)
        {
            throw new DesignException(
                tooSmall.Reason, $"{tooSmall.Message} These figures are estimates. {identified.Fit.WhyNotCertain}");
        }
    }

    private IEnumerable<string> Warnings(ControllerDesign design)
    {
        int allowed = Request.Options.MaxDelay;
        if (Request.Options.Method == DesignMethod.Sdp)
            yield return "Method sdp is for play without delay; with max_delay the structured method is used.";
        if (budgetInDoubt)
            yield return Headroom.InDoubt;
        if (!Play.Timing.HasDelay && Play.EveryoneRevises)
        {
            yield return new ClosedLoop(Play, design).Tolerates(allowed)
                ? $"The log shows no delay. In the fitted game the gains bear delays of up to {allowed} that are equal " +
                    "on all links. Unequal delays were not tried, and the certificate covers no delay."
                : $"The log shows no delay, and no gains were found that bear equal delays of up to {allowed}. See the margins.";
        }
        if (design is not { Budget: not null, Certified: true, StartCertified: false })
            yield break;
        yield return !identified.StartIsKnown
            ? "The start is not certified: the log begins mid-play, so it does not show what is on its way when steering starts."
            : $"The start is not certified: it lies " +
                $"{Wording.Number(Math.Sqrt(design.Lyapunov!.StartValue!.Value))} times as far out as " +
              "the edge of the region. " +
              $"In the fitted game steering {(Converges(design) ? "converges all the same" : "does not converge from it")}; " +
              "a wider budget enlarges the region.";
    }
}
