namespace AgentsSim.Design.Diagnosis;

/// <summary>What a design says of a log that it does not fit exactly.</summary>
/// <param name="UStarErrors">The standard errors of u*.</param>
/// <param name="Quality">Null for a fit of held interventions, which predicts no single round.</param>
internal sealed record Appraisal(double[] UStarErrors, FitQuality? Quality)
{
    private const double ClearErrors = 2;

    // Of the agent that runs away fastest.
    private const double ExplosiveShare = 0.5;

    public string? WhyTooPoor { get; private init; } = Quality?.WhyTooPoor;

    /// <summary>Holds are fitted the other way round, u on x, so of all the tests only those of the signs apply.</summary>
    public static Appraisal OfHolds(HoldFit[] fits, DesignRequest request)
    {
        string[] Those(Func<HoldFit, bool> chosen) => [.. request.Log.Names.Where((_, agent) => chosen(fits[agent]))];
        var signs = new FitQuality
        {
            Close = true,
            WrongSign = Those(fit => request.Sign * fit.Q <= 0),
            UnclearSign = Those(fit => request.Sign * fit.Q > 0 && ClearErrors * fit.Residual * fit.Reach > 1),
        };
        return new(Array.ConvertAll(fits, fit => fit.Residual * Math.Abs(fit.Q) * fit.TargetReach), Quality: null)
        {
            WhyTooPoor = PoorFit.Why(signs, fits.Length),
        };
    }

    /// <summary>Null without statistics, which an exact fit does not have.</summary>
    public static Appraisal? Of(FitStatistics? statistics, DesignRequest request)
    {
        if (statistics is null)
            return null;
        double[] uStar = Array.ConvertAll(statistics.Agents, agent => agent.UStar);
        return new(
            Array.ConvertAll(statistics.Agents, agent => agent.UStarError),
            QualityOf(statistics, request.Log, request.Sign, uStar));
    }

    /// <param name="statistics">Those of the fit.</param>
    /// <param name="log">What was fitted.</param>
    /// <param name="sign">Which way a positive intervention should move an action.</param>
    /// <param name="uStar">Null for a fit without a target.</param>
    public static FitQuality QualityOf(FitStatistics statistics, ProbeLog log, int sign, double[]? uStar)
    {
        AgentStatistics[] agents = statistics.Agents;
        string[] Those(Func<int, bool> chosen) => [.. Enumerable.Range(0, agents.Length).Where(chosen).Select(n => log.Names[n])];
        HeldOutScore[] scores = [.. agents.Select(agent => agent.HeldOut).OfType<HeldOutScore>()];
        var growth = Growth.Of(statistics.Model);
        (double[] low, double[] high) = Vectors.Ranges(
            agents.Length, log.Episodes.SelectMany(episode => episode.Interventions.Take(episode.Rounds())));
        double[] relied = uStar ?? new double[agents.Length];

        // A close fit can lose to "no change" in rounds in which play is at rest, and is none the worse for it.
        var quality = new FitQuality
        {
            HeldOutRounds = scores.Length == 0 ? 0 : statistics.HeldOutRounds,
            HeldOutError = scores.Length == 0 ? null : Math.Sqrt(scores.Average(score => score.OfFit)),
            NoChangeError = scores.Length == 0 ? null : Math.Sqrt(scores.Average(score => score.OfNoChange)),
            Close = agents.All(agent => agent.IsClose),
            SpectralRadius = growth.Rate,
            Unpredicted = Those(n => agents[n] is { IsClose: false, HeldOut: { } score } && score.OfFit >= score.OfNoChange),
            WrongSign = Those(n => sign * agents[n].Slope <= 0),
            UnclearSign = Those(n => sign * agents[n].Slope > 0 && sign * agents[n].Slope < ClearErrors * agents[n].SlopeError),
            Explosive = growth.Rate < 1 ? [] : Those(RunsAway(growth, log)),
            Extrapolated = Those(n => relied[n] < low[n] || relied[n] > high[n]),
        };
        return quality with
        {
            Warnings = [.. FitWords.Warnings(quality, agents.Length, hasTarget: uStar is not null)],
            WhyTooPoor = PoorFit.Why(quality, agents.Length),
        };
    }

    /// <summary>A finished design with the appraisal of its fit, and without its hold on the fit's large arrays.</summary>
    public static ControllerDesign AddTo(ControllerDesign design, DesignRequest request)
    {
        if (design.Appraise?.Invoke() is not { } appraisal)
            return design with { Appraise = null };
        return design with
        {
            Appraise = null,
            UStarStandardError = design.UStar is null ? null : appraisal.UStarErrors,
            Fit = appraisal.Quality,
            Warnings = [.. design.Warnings, .. appraisal.Quality?.Warnings ?? []],
        };
    }

    private static Func<int, bool> RunsAway(Growth growth, ProbeLog log)
    {
        (double[] low, double[] high) = Vectors.Ranges(log.Names.Count, log.Episodes.SelectMany(episode => episode.Actions));
        double[] relative = Vectors.Of(low.Length, n => high[n] > low[n] ? growth.Sizes[n] / (high[n] - low[n]) : 0);
        double fastest = relative.Max();
        return agent => relative[agent] >= ExplosiveShare * fastest;
    }
}
