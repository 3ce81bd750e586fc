using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design.Certificates;
using AgentsSim.Design.Data;
using AgentsSim.Design.Synthesis;

namespace AgentsSim.Design.Delays;

/// <summary>
/// Designs from a log whose delays are only bounded: tries candidates in turn, checks each, and keeps the best.
/// </summary>
internal sealed class DelayDesigner
{
    public const int LongestDelay = 100, MostStates = 2500;

    // Input weights: for steps that the model predicts but whose timing is chance, and for play that it predicts only roughly.
    private static readonly double[] ChanceCautions = [0.1, 3, 30], RoughCautions = [4, 16, 64, 256, 1024];
    private static readonly double[] Decays = [0.9, 0.95, 0.98, 0.995, 1];

    // State weights: one that stretches the region towards the start, and one for when that leaves X too flat to check.
    private static readonly double[] Epsilons = [1e-5, 1e-3];

    private readonly DelayEvidence evidence;
    private readonly LiftedGains gains;
    private readonly double[] decays;
    private readonly bool budgetInDoubt;

    private DelayDesigner(DelayEvidence evidence)
    {
        if (evidence is { Fit.IsIrregular: true, Request.Options.Budget: { } limits })
        {
            Holding? moved = Headroom.MovedInside(limits, evidence.Holding);
            budgetInDoubt = moved is not null;
            evidence = evidence with { Holding = moved ?? evidence.Holding with { Errors = null } };
        }
        this.evidence = evidence;
        decays = Request.Options.Decay is { } decay ? [decay] : Decays;
        gains = new(evidence.Lifted, Play.Activation, Request, Request.Options.Budget is { } budget ? Room(budget) : null);
    }

    private DesignRequest Request => evidence.Request;

    private DelayedPlay Play => evidence.Fit.Play;

    public static void RequireFeasibleSize(int agents, DesignOptions options)
    {
        int maxDelay = options.MaxDelay;
        if (maxDelay > LongestDelay)
            throw new InputException(
                $"The largest delay is {maxDelay}, but a design allows for at most {LongestDelay}. Lower max_delay.");
        long states = agents * ((3L * maxDelay) + 2);
        if (states > MostStates && options is { MaxDelay: > 0, Method: not DesignMethod.Diagonal })
        {
            throw new InputException(
                $"A design for {agents} agents and delays of up to {maxDelay} may need {states} states and " +
                $"{DelayFit.RecommendedRounds(agents, maxDelay)} rounds of data, and its time grows with their cube; " +
                $"the limit is {MostStates} states. Lower max_delay, or use method diagonal, " +
                "which scales to millions but is not certified.");
        }
    }

    /// <exception cref="DesignException">The budget cannot hold u*, or no gains were found.</exception>
    public static ControllerDesign Design(DelayEvidence evidence)
    {
        var designer = new DelayDesigner(evidence);
        string slower = evidence.Request.Options.Decay is null ? "" : " at this decay; ask for one nearer to 1";
        ControllerDesign design = designer.Tolerant() ?? designer.Best() ?? throw new DesignException(
            DesignFailure.Infeasible,
            $"No gains were found for this log{slower}. " +
            (evidence.WhyNoCertificate ?? "Floating point cannot hold the region or the rate that they would need."));
        bool predictable = designer.Play.EveryoneRevises && !evidence.Fit.IsIrregular;
        return design with
        {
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
        bool certifiable = evidence.WhyNoCertificate is null;
        ControllerDesign? best = null;
        (bool, bool, double) bestMerit = default;
        foreach (ControllerDesign design in Candidates().Select(Checked).OfType<ControllerDesign>())
        {
            bool inside = design.Budget is null || design.StartValue <= 1;
            if (certifiable ? design.Certified && inside : Converges(design))
                return design;
            // Outside the region, what counts is whether the fitted game gets to the target all the same, and how soon.
            int? rounds = evidence.Lifted.Rehearse(design);
            (bool, bool, double) merit = (design.Certified, rounds is not null, -(rounds ?? design.StartValue!.Value));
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
                .SelectMany(decay => Epsilons.Select(epsilon => gains.Enclose(decay, epsilon, evidence.Holding.Interventions)));
        double[] cautions = evidence.Fit.IsIrregular ? RoughCautions[1..] : Play.EveryoneRevises ? [] : ChanceCautions;
        return cautions.Select(caution => gains.Cautious(caution, decays)).Concat(regions).Concat(decays.Select(gains.Brisk));
    }

    private bool Converges(ControllerDesign design) =>
        design.Budget is null || budgetInDoubt || evidence.Lifted.Rehearse(design) is not null;

    private ControllerDesign? Checked(Candidate? candidate)
    {
        if (candidate is null || !Matrices.IsFinite(candidate.K))
            return null;
        (int n, FittedModel model) = (Request.Agents, evidence.Lifted.Model);
        int remembered = candidate.K.ColumnCount - (2 * n);
        ControllerDesign design = candidate.ToDesign(Request, evidence.Holding) with
        {
            MaxDelay = Request.Options.MaxDelay,
            Timing = Play.Timing,
            Model = model,
            Residual = evidence.Fit.Residual,
            Memory = remembered == 0 ? null : new(
                model.ActionLags.Length - 1, model.InterventionLags.Length - 1, candidate.K.SubMatrix(0, n, 2 * n, remembered),
                evidence.Lifted.InitialMemory(Request.Start)),
        };
        if (StartPlacement.Of(design, Request.Start, evidence.Holding.Errors) is not { } placed
            || !double.IsFinite(placed.Value + placed.Z0.Sum()))
            return null;
        design = design with { Z0 = placed.Z0, ZStar = placed.ZStar, StartValue = placed.Value };
        Verdict verdict = evidence.Check(design);
        bool startCovered = design.Budget is null || (placed.Value <= 1 && evidence.StartIsKnown);
        return design with
        {
            Certified = verdict.Holds,
            WhyNotCertified = verdict.Reason,
            StartCertified = verdict.Holds && startCovered,
        };
    }

    private double[] Room(Budget budget)
    {
        (double[] uStar, double[]? errors) = evidence.Holding;
        try
        {
            // A check on another processor may find u* elsewhere within its rounding error, so that is allowed for thrice.
            return Headroom.Of(budget, uStar, errors is null ? null : Vectors.Scaled(errors, 3), Request.Log.Names);
        }
        catch (DesignException tooSmall) when (!evidence.Fit.IsExact)
        {
            throw new DesignException(
                tooSmall.Reason, $"{tooSmall.Message} These figures are estimates. {evidence.Fit.WhyNotCertain}");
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
                ? $"The log shows no delay. The gains are slow enough to bear delays of up to {allowed}, " +
                  "but the certificate does not cover them."
                : $"The log shows no delay, and no gains were found that bear every delay of up to {allowed}. See the margins, " +
                  "or probe under the delays.";
        }
        if (design is not { Budget: not null, Certified: true, StartCertified: false })
            yield break;
        yield return !evidence.StartIsKnown
            ? "The start is not certified: the log begins mid-play, so it does not show what is on its way when steering starts."
            : $"The start is not certified: it lies {Wording.Number(Math.Sqrt(design.StartValue!.Value))} times as far out as " +
              "the edge of the region. " +
              $"In the fitted game steering {(Converges(design) ? "converges all the same" : "does not converge from it")}; " +
              "a wider budget enlarges the region.";
    }
}
