namespace AgentsSim.Design.Goals;

/// <summary>Which fit of which part of a log a target was chosen from.</summary>
internal sealed record FitSource(FitKind Kind, int FirstEpisode = 0, int MaxDelay = 0);

/// <summary>A fit of the whole game, of whichever kind the log allows. A choice and its check both start here.</summary>
/// <param name="Source">Its kind.</param>
/// <param name="Model">It has the game's equilibria, though not always its timing.</param>
/// <param name="UStarErrors">How far u* for the request's target can be off. Null if the log gives no bound.</param>
internal sealed record GameFit(FitSource Source, FittedModel Model, Func<double[]?> UStarErrors)
{
    /// <summary>Rounding explains all that the fit does not.</summary>
    public bool IsExact { get; init; }

    /// <summary>Why the log is neither exact nor within its noise bound; null if it is.</summary>
    public string? Misfit { get; init; }

    /// <summary>Why no target may be chosen from this fit; null if one may.</summary>
    public Func<string?> WhyTooPoor { get; init; } = () => null;

    private double Residual { get; init; }

    /// <summary>The first fit that explains the log, or else the one that comes nearest.</summary>
    /// <exception cref="DesignException">The log does not determine the whole game.</exception>
    public static GameFit Best(DesignRequest request)
    {
        List<GameFit> misfits = [];
        DesignException? refusal = null;
        foreach (FitSource source in Sources(request))
        {
            try
            {
                GameFit fit = Of(source, request);
                if (fit.Misfit is null)
                    return fit;
                misfits.Add(fit);
            }
            catch (DesignException obstacle)
            {
                refusal ??= obstacle;
            }
        }
        return misfits.MinBy(fit => fit.Residual) ?? throw refusal!;
    }

    /// <exception cref="DesignException">The log does not determine a fit of that kind.</exception>
    public static GameFit Of(FitSource source, DesignRequest request) => source.Kind switch
    {
        FitKind.DeclaredNetwork => OnNetwork(source, request.From(source.FirstEpisode)),
        FitKind.Delays => WithDelays(source, request.From(source.FirstEpisode)),
        FitKind.Holds => OfHolds(source, request),
        _ => InLockStep(source, request.From(source.FirstEpisode)),
    };

    /// <summary>At rest all lags are equal, so x = Mx + Bu + c gives G = B⁻¹(I − M) and d = B⁻¹c, whatever the inertia.</summary>
    /// <exception cref="DesignException">The fit is too poor, or is of no game in which agents gain by subsidies.</exception>
    public GameAtRest AtRest(DesignRequest request)
    {
        if (WhyTooPoor() is { } fault)
        {
            // Holds are always our own probe, and their misfit names its cause.
            string?[] sentences = [fault, Misfit, Source.Kind == FitKind.Holds ? null : FitWords.Causes];
            throw new DesignException(DesignFailure.PoorFit, string.Join(' ', sentences.OfType<string>()));
        }
        static Matrix<double> Sum(Matrix<double>[] lags) => CreateMatrix.DenseOfMatrix(lags.Aggregate((sum, lag) => sum + lag));
        LuFactor? response = LuFactor.InPlace(Matrices.Scaled(Sum(Model.InterventionLags), request.Sign));
        Matrix<double>? g = response?.Solve(Matrices.Shifted(Matrices.Scaled(Sum(Model.ActionLags), -1), 1));
        bool isFinite = g is not null && Matrices.IsFinite(g);
        int[] wrong = [.. Enumerable.Range(0, request.Agents).Where(n => !(isFinite && g![n, n] > 0))];
        if (wrong is [])
            return new(g!, response!.Solve(Model.Constant));
        string kind = request.Options.Taxes ? "lower" : "raise";
        string fix = request.Options.Taxes ? "subsidies, leave out --taxes" : "taxes, say so with --taxes";
        throw new DesignException(
            DesignFailure.PoorFit,
            $"The fit is too poor to choose a target from: in it a positive intervention does not {kind} the action of agent " +
            $"{Wording.List(wrong, n => request.Log.Names[n])}. If the interventions are {fix}.");
    }

    private static IEnumerable<FitSource> Sources(DesignRequest request)
    {
        var situation = new Situation(request.Agents, request.Options);
        var parts = new ProbeParts(request);
        if (situation is { TakesLockStep: true, UsesNetwork: true })
        {
            yield return new(FitKind.DeclaredNetwork, parts.RestBegins);
            yield break;
        }
        if (parts is not { First: ProbeKind.Holds, RestBegins: 0 })
        {
            yield return new(FitKind.LockStep, parts.RestBegins);
            if (situation.DelaysToFit > 0 && DelayMethod.Takes(request.Agents, situation.DelaysToFit))
                yield return new(FitKind.Delays, parts.RestBegins, situation.DelaysToFit);
        }
        yield return new(FitKind.Holds);
    }

    private static GameFit InLockStep(FitSource source, DesignRequest request)
    {
        Transition[] rounds = Transition.Of(request.Log);
        DataNeeds.RequireEnough(rounds, request.Agents);
        request.Report("fitting the log");
        bool shortcuts = request is { Agents: > SizeLimits.MostAgentsWithoutShortcuts, Options.NoiseBound: null or 0 };
        CensoredFit censored = CensoredFit.Of(rounds, request.Options.Bounds, request.Cancel, shortcuts)
            ?? throw DataNeeds.Unexciting(rounds, request.Log.Names, request.Options.Bounds);
        ResponseFit fit = censored.Fit;
        string? misfit = Diagnosis.Misfit.Of(request, censored)?.Words;
        double[]? Errors() => misfit is null
            ? SteadyStateInput.Of(fit, request.Target, censored.Radii(request.Options.NoiseBound ?? 0))?.Errors
            : null;
        return new(source, new([fit.Coupling], [fit.Response], fit.Constant), Errors)
        {
            IsExact = fit.IsExact && misfit is null,
            Misfit = misfit,
            Residual = censored.Residual,
            WhyTooPoor = () => Appraisal.Of(DenseStatistics.Of(censored, request.Target), request)?.WhyTooPoor,
        };
    }

    private static GameFit OnNetwork(FitSource source, DesignRequest request)
    {
        var model = SparseModel.Gather(request with { Log = request.Log with { ShiftError = null } });
        return new(source, model.Fit.Model, () => model.SteadyStateInput.Errors)
        {
            IsExact = model.Misfit is null && model.Fit.Agents.All(agent => agent.IsExact),
            Misfit = model.Misfit,
            Residual = model.Fit.Residual,
            WhyTooPoor = () => model.Appraise()?.WhyTooPoor,
        };
    }

    private static GameFit WithDelays(FitSource source, DesignRequest request)
    {
        DelayFit fit = DelayFit.Of(request.Log, source.MaxDelay, request.Cancel, request.Progress, request.Options.Bounds);
        bool isExact = fit is { IsExact: true, IsDetermined: true };
        string? WhyTooPoor() => fit.IsIrregular
            ? "The fit is too poor to choose a target from: it leaves much of the log unexplained."
            : Appraisal.Of(fit.Statistics(request.Target), request)?.WhyTooPoor;
        return new(source, fit.Play.AsObserved(), () => fit.SteadyStateInput(request.Target).Errors)
        {
            IsExact = isExact,
            Misfit = isExact ? null : fit.WhyNotCertain,
            Residual = fit.Residual,
            WhyTooPoor = WhyTooPoor,
        };
    }

    // Play that was not at rest gives the wrong game, however well the holds fit.
    private static GameFit OfHolds(FitSource source, DesignRequest request)
    {
        ResponseRows rows = Holds.Of(request) ?? throw new DesignException(
            DesignFailure.UnexcitingData,
            "The held interventions do not determine the whole game, which a goal needs. Probe for longer, or in lock step.");
        return new(source, rows.ModelAtRest(request.Target), () => rows.SteadyStateInput.Errors)
        {
            Misfit = rows.Unrest,
            Residual = double.PositiveInfinity,
            WhyTooPoor = () => rows.Unrest is null
                ? rows.Appraise?.Invoke()?.WhyTooPoor
                : "The fit is too poor to choose a target from.",
        };
    }
}
