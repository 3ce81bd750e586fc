namespace AgentsSim.Design.Identification;

/// <summary>What a log says about play in which each kind of delay is at most a given number of rounds.</summary>
internal sealed class DelayFit
{
    // More unknowns always fit noise a little better; only a much smaller error shows that they were missing.
    private const double ClearlyBetter = 0.2;

    private readonly AgentFit[] agents;
    private readonly int maxDelay;

    private DelayFit(AgentFit[] agents, DelayedPlay play, int maxDelay) =>
        (this.agents, Play, this.maxDelay) = (agents, play, maxDelay);

    public DelayedPlay Play { get; }

    /// <summary>Every revision in the log follows the fitted responses, to rounding.</summary>
    public bool IsExact => agents.All(fit => fit.IsExact);

    /// <summary>The standard error of an action, for the worst agent.</summary>
    public double Residual => agents.Max(fit => fit.Residual);

    /// <summary>Much of the log is left unexplained, as under message loss or delays that vary.</summary>
    public bool IsIrregular => agents.Any(fit => fit.IsIrregular);

    /// <summary>The log shows how play starts, so that the first rounds of steering can be foreseen.</summary>
    public bool StartsFromRest => agents.All(fit => fit.Window.FromRest);

    /// <summary>No other responses give the revisions in the log, whoever revised when.</summary>
    public bool IsDetermined => agents.All(fit => fit.IsOnlyFit);

    public double[] WeightErrors => [.. agents.Select(fit => fit.WeightError)];

    /// <summary>Null when the fit is the one and only game with such delays that gives the log.</summary>
    public string? WhyNotCertain => this switch
    {
        { IsExact: false } =>
            $"No game with constant delays of up to {maxDelay} fits the log exactly: " +
            $"the residual is {Wording.Number(Residual, 2)}. " +
            "It may hold noise, rounding, lost messages or delays that vary; if the delays are longer, raise max_delay.",
        { Play.EveryoneRevises: false } =>
            $"The agents revise in {Play.ActivationInWords} of the logged rounds. The gains allow for that, but a certificate " +
            "needs every agent to revise in every round.",
        _ when agents.Any(fit => !fit.IsOnlyFit) =>
            $"Other delays would fit the log as well. It needs about {RecommendedRounds(agents.Length, maxDelay)} rounds, " +
            "in episodes that outlast the delays.",
        _ => null,
    };

    /// <summary>The plants that rounding in an exact log leaves possible.</summary>
    public Uncertainty Around(Plant plant)
    {
        // Each forecast of an action that has not been seen yet passes its error on through the coupling.
        int forecasts = Play.ObservationDelays.Max() - Play.ObservationDelays.Min();
        double coupling = Play.Responses.Max(response => response.Actions.Sum(tap => Math.Abs(tap.Weight)));
        double passedOn = agents.Max(fit => fit.WeightError) * Math.Pow(1 + coupling, 2 * forecasts);
        return new(MatrixView.Identity(plant.States + plant.Agents),
            [.. agents.Select(fit => forecasts > 0 ? passedOn : fit.WeightError)]);
    }

    /// <summary>u* and, if the fit is certain, what rounding leaves open of it.</summary>
    public SteadyStateInput SteadyStateInput(double[] target)
    {
        double[] uStar = Play.InterventionsHolding(target);
        return new(uStar, WhyNotCertain is null ? Errors(target, uStar) : null);
    }

    /// <summary>How far u* is off if the errors that the residuals show all conspire.</summary>
    public double[] Errors(double[] target, double[] uStar) => Vectors.Of(uStar.Length, agent =>
    {
        Response response = agents[agent].Response;
        double terms = 1 + response.Actions.Sum(tap => Math.Abs(target[tap.Source]))
            + (response.Interventions.Length * Math.Abs(uStar[agent]));
        return agents[agent].WeightError * terms / Math.Abs(response.Sensitivity);
    });

    /// <summary>Null if the fit is exact. The errors take the lags that were kept to be the true ones.</summary>
    public FitStatistics? Statistics(double[] target)
    {
        if (IsExact)
            return null;
        AgentSample[] samples = Array.ConvertAll(agents, fit => fit.Sample(target));
        int heldOut = samples.Min(sample => sample.SpareRounds);
        return new(Play.AsObserved(), [.. samples.Select((sample, n) => sample.Statistics(target[n], heldOut))], heldOut);
    }

    /// <summary>Enough for observation delays that differ, and for agents that revise in one round of four.</summary>
    public static int RecommendedRounds(int agents, int maxDelay) =>
        (int)Math.Min(int.MaxValue, (5 * LeastRounds(agents, maxDelay)) + 60);

    public static long LeastRounds(int agents, int maxDelay) =>
        LagWindow.UpTo(maxDelay)[0].Unknowns(agents) + StepwiseRegression.SpareRows;

    /// <exception cref="DesignException">
    /// The log is too short, or does not show how some agent answers its intervention.
    /// </exception>
    public static DelayFit Of(
        ProbeLog log, int maxDelay, CancellationToken cancel, IProgress<ProgressReport>? progress = null,
        ActionBounds? bounds = null) => Of(log, bounds, maxDelay, goOn: _ => true, progress, cancel)!;

    /// <summary>Null if there is no fit, or as soon as some agent's is not worth going on from.</summary>
    public static DelayFit? Attempt(
        ProbeLog log, ActionBounds? bounds, int maxDelay, Func<AgentFit, bool> goOn, CancellationToken cancel)
    {
        try
        {
            return Of(log, bounds, maxDelay, goOn, progress: null, cancel);
        }
        catch (DesignException)
        {
            return null;
        }
    }

    private static DelayFit? Of(
        ProbeLog log, ActionBounds? bounds, int maxDelay, Func<AgentFit, bool> goOn, IProgress<ProgressReport>? progress,
        CancellationToken cancel)
    {
        int count = log.Names.Count;
        long rounds = log.Rounds;
        if (rounds < LeastRounds(count, maxDelay))
        {
            throw new DesignException(DesignFailure.TooLittleData,
                $"The log has {rounds} rounds, but {count} agents with delays of up to {maxDelay} need at least " +
                $"{LeastRounds(count, maxDelay)}. Probe for {RecommendedRounds(count, maxDelay)} rounds, or lower max_delay.")
            { RoundsNeeded = (int)LeastRounds(count, maxDelay) };
        }

        double quiet = log.QuietSize();
        bool givenUp = false;
        DelayFit? Within(IEnumerable<LagWindow> windows)
        {
            var fits = new AgentFit[count];
            for (int agent = 0; agent < count; agent++)
            {
                progress?.Report(new("finding the delays", agent, count));
                fits[agent] = Best(log, bounds, agent, windows, quiet, cancel) ?? throw new DesignException(
                    DesignFailure.UnexcitingData,
                    $"The log does not show how agent '{log.Names[agent]}' answers its intervention " +
                    $"within max_delay = {maxDelay}. " +
                    $"Vary its intervention at random for at least {RecommendedRounds(count, maxDelay)} rounds, in episodes " +
                    "that outlast the delays but end before the actions dwarf the interventions; or raise max_delay.")
                { RoundsNeeded = RecommendedRounds(count, maxDelay) };
                givenUp = !goOn(fits[agent]);
                if (givenUp)
                    return null;
            }
            return Explain(fits, maxDelay) is { } play ? new(fits, play, maxDelay) : null;
        }

        // Noise can make agents seem to act ahead of each other in a circle, which no observation delays explain.
        LagWindow[] all = LagWindow.UpTo(maxDelay);
        return Within(all) ?? (givenUp ? null : Within(all.Where(window => window.Lead == 0)));
    }

    private static AgentFit? Best(
        ProbeLog log, ActionBounds? bounds, int agent, IEnumerable<LagWindow> windows, double quiet, CancellationToken cancel)
    {
        AgentFit? best = null;
        foreach (LagWindow window in windows.Distinct().TakeWhile(_ => best is not { IsExact: true }))
        {
            cancel.ThrowIfCancellationRequested();
            if (AgentFit.Of(log, bounds, agent, window, quiet) is not { Answers: true } fit)
                continue;
            bool better = fit.IsIrregular == best?.IsIrregular ? fit.Residual < ClearlyBetter * best.Residual : !fit.IsIrregular;
            if (best is null || fit.IsExact || (better && fit.Rows > window.Unknowns(log.Names.Count)))
                best = fit;
        }
        return best;
    }

    // Under an observation delay D, the first D rounds of an episode show no change: that is not a missed revision.
    private static DelayedPlay? Explain(AgentFit[] fits, int maxDelay)
    {
        Response[] seen = [.. fits.Select(fit => fit.Response)];
        int[][] missed = [.. fits.Select(fit => fit.MissedRounds().ToArray())];
        int[] unseen = [.. fits.Select((fit, agent) => missed[agent].Length == 0 ? 0
            : Math.Min(Math.Min(maxDelay, fit.StillAtStart()), fit.Response.Interventions.Min(tap => tap.Lag)))];
        double[] activation = [.. fits.Select((fit, agent) =>
            fit.Rows / (double)(fit.Rows + missed[agent].Count(round => round >= unseen[agent])))];

        return (activation.All(share => share == 1) ? DelayedPlay.Behind(seen, unseen, activation) : null)
            ?? DelayedPlay.Behind(seen, new int[fits.Length], activation);
    }
}
