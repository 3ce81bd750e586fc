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
        ChosenTarget chosen = TargetChoice.Make(AsBestRead(request), goal);
        ControllerDesign For(DesignOptions options) =>
            Designer.Design(request.Log, chosen.Target, options, request.Progress, request.Cancel);
        ControllerDesign design = For(request.Options);
        if (MayGainByDiagonal(design, chosen.Choice, request.Options))
            design = Diagonal(() => For(request.Options with { Method = DesignMethod.Diagonal })) ?? design;
        bool isInexact = !chosen.Choice.FitIsExact && (chosen.Choice.Source.Kind != FitKind.Holds || request.Options.NoiseBound > 0);
        return design with { Goal = chosen.Choice, Warnings = isInexact ? [.. design.Warnings, Inexact] : design.Warnings };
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

    // So near a limit the paper's region may be too small to hold the start, while diagonal gains need no region.
    private static bool MayGainByDiagonal(ControllerDesign design, GoalChoice choice, DesignOptions options) =>
        design is { StartCertified: false, Method: not DesignMethod.Diagonal, LogFits: true }
        && options is { Method: DesignMethod.Auto, Decay: null, MaxDelay: 0, Timing: null or { IsThePapers: true } }
        && choice.Source.Kind == FitKind.LockStep;

    private static ControllerDesign? Diagonal(Func<ControllerDesign> design)
    {
        try
        {
            return design() is { StartCertified: true } covering
                ? covering with { Choice = "diagonal gains, since the paper's region around this target does not hold the start" }
                : null;
        }
        catch (DesignException)
        {
            return null;
        }
    }
}
