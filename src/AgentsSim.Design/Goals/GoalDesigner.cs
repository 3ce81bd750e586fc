namespace AgentsSim.Design.Goals;

/// <summary>Chooses a target for a goal, and designs for it as for any other.</summary>
internal static class GoalDesigner
{
    private const string Inexact =
        "The log does not fit exactly, so the target is the best for the fitted game only. In the true game another may be " +
        "better, and spend and effort may pass their limits.";

    /// <param name="request">With a placeholder for its target.</param>
    /// <param name="goal">What the target is chosen for.</param>
    public static ControllerDesign Design(DesignRequest request, EconomicGoal goal)
    {
        DesignRequest read = AsBestRead(request);
        GameFit fit = GameFit.Best(read);
        var choice = new TargetChoice(read, goal, fit);
        ControllerDesign design = For(choice.Choose(Margins.Shares[0]), request);
        if (request.Options is not { Budget: null, Bounds: null })
            design = WithRoomToSteer(design, choice, fit.Model, request);
        bool isInexact = !fit.IsExact && (fit.Source.Kind != FitKind.Holds || request.Options.NoiseBound > 0);
        return isInexact ? design with { Warnings = [.. design.Warnings, Inexact] } : design;
    }

    /// <summary>Null if the design has no goal, or the log bears out what it says of it.</summary>
    public static string? Flaw(ControllerDesign design, DesignRequest request) =>
        design.Goal is { } stated ? TargetChoice.Flaw(AsAsked(design, request), design.Target, stated) : null;

    /// <summary>
    /// The lock-step fit that the target of diagonal gains was chosen from, which they do not keep. Null if there is none, or if
    /// it does not predict the rounds of the told timing.
    /// </summary>
    public static FittedModel? ModelBehind(ControllerDesign design, ProbeLog log)
    {
        bool predicts = design is { Goal.FitIsExact: true, TimingBounds.IsThePapers: true, NoiseBound: null or 0 };
        if (!predicts || design.Goal!.Source is not { Kind: FitKind.LockStep } source || log.Rounds == 0)
            return null;
        var request = DesignRequest.Of(log, design.Target, new() { Bounds = design.Bounds }, progress: null, cancel: default);
        return GameFit.Of(source, request).Model;
    }

    private static DesignRequest AsAsked(ControllerDesign design, DesignRequest request) => request with
    {
        Target = TargetChoice.Placeholder(request.Agents, design.Bounds),
        Options = request.Options with { Taxes = design.Taxes, Network = design.Network },
    };

    // The gains will be for the reading that fits, so the target must be too.
    private static DesignRequest AsBestRead(DesignRequest request) => Misreading.Of(request)?.Findings[^1].Reading is { } right
        ? request with { Log = right.Log, Options = request.Options with { Bounds = right.Bounds } }
        : request;

    private static ControllerDesign For(BestTarget best, DesignRequest request)
    {
        ControllerDesign By(DesignMethod method) =>
            Designer.Design(request.Log, best.Target, request.Options with { Method = method }, request.Progress, request.Cancel);
        ControllerDesign design = By(request.Options.Method);
        if (MayGainByDiagonal(design, best.Choice, request.Options)
            && OrNone(() => By(DesignMethod.Diagonal)) is { StartCertified: true } covering)
        {
            design = covering with { Choice = "diagonal gains, since the paper's region at this target does not hold the start" };
        }
        return design with { Goal = best.Choice };
    }

    // With next to no room, an unstable game gets away from the controller, and an integrator that has wound up against a bound
    // takes very long to unwind. A wider margin is kept only if it does better.
    private static ControllerDesign WithRoomToSteer(
        ControllerDesign usual, TargetChoice choice, FittedModel model, DesignRequest request)
    {
        ControllerDesign best = usual;
        RehearsalOutcome outcome = Rehearsal.Of(usual, model, request.Cancel);
        string trouble = outcome == RehearsalOutcome.RunsAway ? "ran away" : "was slow to settle";
        foreach (double share in Margins.Shares.Skip(1).TakeWhile(_ => outcome != RehearsalOutcome.Settles))
        {
            if (OrNone(() => choice.Choose(share)) is not { } wider)
                break;
            if (wider.Choice.MarginCost == 0 || OrNone(() => For(wider, request)) is not { } design)
                continue;
            RehearsalOutcome reached = Rehearsal.Of(design, model, request.Cancel);
            if (reached >= outcome || (usual.Certified && !design.Certified))
                continue;
            outcome = reached;
            string warning = $"With the usual margin from the budget and the bounds, steering {trouble} in the fitted game. " +
                $"So the target keeps a margin of {Wording.Number(100 * share)}%, and the aim is " +
                $"{Wording.Number(wider.Choice.Value, 6)} in place of {Wording.Number(usual.Goal!.Value, 6)}.";
            best = design with { Warnings = [.. design.Warnings, warning] };
        }
        return best;
    }

    // So near a limit the paper's region may be too small to hold the start, while diagonal gains need no region.
    private static bool MayGainByDiagonal(ControllerDesign design, GoalChoice choice, DesignOptions options) =>
        design is { StartCertified: false, Method: not DesignMethod.Diagonal, LogFits: true }
        && options is { Method: DesignMethod.Auto, Decay: null, MaxDelay: 0, Timing: null or { IsThePapers: true } }
        && choice.Source.Kind == FitKind.LockStep;

    private static T? OrNone<T>(Func<T> attempt) where T : class
    {
        try
        {
            return attempt();
        }
        catch (DesignException)
        {
            return null;
        }
    }
}
