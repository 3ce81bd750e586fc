namespace AgentsSim.Design.Identification;

/// <summary>All that a log of lock-step play says about the game. Designs and their checks both start from it.</summary>
internal sealed record LockStepModel(
    DesignRequest Request, IFittedResponses Fit, SteadyStateInput SteadyStateInput, double Residual) : IIdentifiedModel
{
    /// <summary>
    /// The plant to check a design on, and the plants around it that are possible too. Null if none can be named.
    /// </summary>
    public (Plant Plant, Uncertainty Uncertainty)? Possible { get; init; }

    /// <summary>Why <see cref="Possible"/> is null.</summary>
    public string? Misfit { get; init; }

    public FittedModel Model => new([Fit.Coupling], [Fit.Response], Fit.Constant);

    public bool IsNoisy => Request.Options.NoiseBound > 0;

    /// <summary>The fitted game does not even predict the log roughly, as under delay or partial activation.</summary>
    public bool IsRough => Misfit is not null && !Request.Log.FitsClosely(Vectors.Diagonal(Fit.Response), Residual);

    public double? SuggestedBound { get; init; }

    /// <summary>How far u* could be off if the log kept a noise bound. Null if it could be anywhere.</summary>
    public Func<double, double[]?> UStarErrorsWithin { get; init; } = _ => null;

    /// <summary>Null for a fit on a declared network, which has its own.</summary>
    public Func<Appraisal?>? Appraise { get; init; }

    public bool StartIsKnown => true;

    // After shortcuts, the model without them. It allows fewer plants, so it has the last word on a design that fails.
    private Lazy<LockStepModel>? Thorough { get; init; }

    public Verdict Check(ControllerDesign design)
    {
        if (Possible is not var (plant, uncertainty))
            return Verdict.Fails(Misfit!);
        if (design.Timing != CoveredTiming.LockStep)
            return Verdict.Fails("The design names a timing other than the log's lock step.");
        Verdict verdict = Claims.Check(design, Request, plant, uncertainty, SteadyStateInput, IsNoisy);
        return verdict.Holds || Thorough is null ? verdict : Thorough.Value.Check(design);
    }

    /// <summary>As <see cref="Gather"/>, but a large, exact log in which each agent has its own input takes less work.</summary>
    public static LockStepModel GatherQuickly(DesignRequest request) =>
        Gather(request, request is { Agents: > SizeLimits.MostAgentsWithoutShortcuts, Options.NoiseBound: null or 0 });

    /// <exception cref="DesignException">The log is too short or not exciting.</exception>
    public static LockStepModel Gather(DesignRequest request, bool shortcuts = false)
    {
        Transition[] transitions = Transition.Of(request.Log);
        DataNeeds.RequireEnough(transitions, request.Agents);
        DesignException Unexciting() => DataNeeds.Unexciting(transitions, request.Log.Names, request.Options.Bounds);

        request.Report("fitting the log");
        CensoredFit censored =
            CensoredFit.Of(transitions, request.Options.Bounds, request.Cancel, shortcuts) ?? throw Unexciting();
        ResponseFit fit = censored.Fit;
        double bound = request.Options.NoiseBound ?? 0;
        Misfit? misfit = Diagnosis.Misfit.Of(request, censored);
        double[]? radii = misfit is null ? censored.Radii(bound) : null;
        SteadyStateInput steady = SteadyStateInput.Of(fit, request.Target, radii) ?? throw Unexciting();
        var identified = new LockStepModel(request, fit, steady.AllowingFor(request.Log.ShiftError), censored.Residual)
        {
            Misfit = misfit?.Words,
            SuggestedBound = misfit?.Bound,
            UStarErrorsWithin = within => SteadyStateInput.Of(fit, request.Target, censored.Radii(within))?.Errors,
            Appraise = () => Appraisal.Of(DenseStatistics.Of(censored, request.Target), request),
        };
        if (radii is null)
            return identified;
        if (bound > 0 || censored.LeavesOut)
        {
            // Differencing would double the noise, and cannot span a response that was cut off.
            var around = new Uncertainty(fit.Factor.Block(1, 2 * fit.Agents, 1, 2 * fit.Agents), radii);
            return identified with { Possible = (Plant.WithIntegrator(fit.Coupling, fit.Response), around) };
        }
        request.Report("reducing the data matrices");
        var reduced = PaperData.Reduce(transitions, request.Target, fit, request.Cancel) ?? throw Unexciting();
        return identified with { Possible = reduced, Thorough = fit.HasOwnInputs ? new(() => Gather(request)) : null };
    }

    /// <summary>u* seems to lie outside the budget, but by no more than the errors in the log leave open.</summary>
    public bool LeavesOpen(Budget budget)
    {
        if (Misfit is null && !IsNoisy)
            return false;
        double[]? errors = SuggestedBound is { } bound ? UStarErrorsWithin(bound) : SteadyStateInput.Errors;
        return IsRough || !Headroom.IsSurelyLacking(budget, SteadyStateInput.Interventions, errors);
    }
}
