namespace AgentsSim.Design.Methods;

/// <summary>
/// A PI law for each agent alone: u = q·(κz − (s + κ)x) with κ = 1 − r, where the coupling's eigenvalues lie within r of s.
/// An eigenvalue μ then has the poles of λ² − (r + μ − s)λ + μ − s, which lie within √r. They stay stable as long as μ is
/// within (1 + r)/2 of s, and that is the room for errors of the estimate.
/// </summary>
internal static class EstimatedGains
{
    // The radius that is assumed when a log does not show it.
    private const double AssumedRadius = 0.9;

    // The share of the gap to 1 that is added to an estimated radius, since estimates approach it from below.
    private const double Safety = 0.1;

    // Changes that grow by this factor from the first half of the episodes to the second are not chance.
    private const double Growth = 3;

    // Of the most that the small-gain inequality allows at the assumed radius. Agents that seldom revise are slow enough as it
    // is.
    private const double ShareOfLimit = 0.5, ShareIfSeldom = 0.95;

    private const int LeastHeldRounds = 3;

    /// <summary>Given <paramref name="timing"/>, the gains are slow enough for it.</summary>
    /// <exception cref="DesignException">The log is too poor, the budget too small, or the game unstable.</exception>
    public static ControllerDesign Design(DesignRequest request, TimingBounds? timing)
    {
        request.Report("estimating the agents' responses");
        (double[]? exact, SpectrumDisc? disc) = FromPlan(request);
        DenseEstimates? dense = disc is null && request.Options.MaxDelay == 0 ? FromDenseFit(request) : null;
        if (dense is not null)
        {
            exact = dense.Sensitivities;
            disc = dense.Disc;
        }

        if (disc is null ? Grows(request.Log) : disc is { LeastRadius: >= 1 } or { Radius: >= 1, Settles: false })
            throw Unstable(disc);
        if (disc is not null && timing is null or { IsThePapers: true, DisturbsProbe: false })
        {
            double radius = disc.Radius < 1
                ? disc.Radius + (Safety * (1 - disc.Radius))
                : Math.Max(AssumedRadius, (1 + disc.LeastRadius) / 2);
            string[] doubts = disc.Radius < 1
                ? []
                : ["The probe leaves it open whether the game is stable, so the gains are slow, and steering may diverge."];
            return WithFit(Law(request, exact!, disc.Center, 1 - radius, Math.Sqrt(radius), doubts), dense, request) with
            {
                HoldsUnstableGame = !disc.Settles && Math.Abs(disc.Center) + disc.LeastRadius >= 1,
            };
        }

        // Late or missed answers let the integrator run on, so its gain is lowered in proportion.
        Sensitivities rough = exact is null
            ? Sensitivities.Estimate(request.Log, request.Options.MaxDelay, request.Sign, request.Cancel)
            : new(exact, Lag: 0, Activation: 1);
        double gain = (1 - AssumedRadius) * rough.Activation / (1 + (2 * Math.Max(rough.Lag, request.Options.MaxDelay)));
        if (timing is not null)
        {
            double share = DiagonalProbe.RevisesSeldom(timing) ? ShareIfSeldom : ShareOfLimit;
            gain = Math.Min(gain, share * (1 - AssumedRadius) / timing.Lag);
        }
        string assumed =
            "The log does not show the coupling's spectral radius, " +
            $"so the gains are slow and assume one of at most {AssumedRadius}.";
        return WithFit(Law(request, rough.Values, center: 0, gain, 1 - (gain / (1 + AssumedRadius)), [assumed]), dense, request);
    }

    private static ControllerDesign WithFit(ControllerDesign design, DenseEstimates? dense, DesignRequest request)
    {
        if (dense is not { Censored.Fit: var fit })
            return design;
        return design with
        {
            UStar = dense.UStar,
            ModelAtRest = new([fit.Coupling], [fit.Response], fit.Constant),
            Appraise = () => Appraisal.Of(DenseStatistics.Of(dense.Censored, request.Target), request),
        };
    }

    private static (double[]? Sensitivities, SpectrumDisc? Disc) FromPlan(DesignRequest request)
    {
        static int Held(Episode episode) =>
            episode.Interventions.Take(episode.Rounds())
                .TakeWhile(issued => issued.AsSpan().SequenceEqual(episode.Interventions[0])).Count();
        if (Sensitivities.FromFirstRounds(request.Log.Episodes, request.Sign) is not { } sensitivities)
            return default;
        Episode free = request.Log.Episodes.MaxBy(Held)!;
        int rounds = Math.Min(Held(free), DiagonalProbe.HeldRounds);
        bool showsCoupling = rounds >= LeastHeldRounds && request.Options.MaxDelay == 0;
        return (sensitivities,
            !showsCoupling ? null : SpectrumDisc.FromFreePlay([.. free.Actions.Take(rounds + 1)], request.Cancel));
    }

    // A log with more than 2N rounds is as large as the coupling matrix, and determines it.
    private static DenseEstimates? FromDenseFit(DesignRequest request)
    {
        int n = request.Agents;
        if (request.Log.Rounds < (2L * n) + 1 + StepwiseRegression.SpareRows
            || CensoredFit.Of(Transition.Of(request.Log), request.Options.Bounds, request.Cancel) is not { } censored)
        {
            return null;
        }
        ResponseFit fit = censored.Fit;
        double[] sensitivities = Vectors.Diagonal(fit.Response);
        if (!sensitivities.All(each => request.Sign * each > 0) || !request.Log.FitsClosely(sensitivities, censored.Residual))
            return null;
        double[]? uStar = SteadyStateInput.Of(fit, request.Target, radii: null)?.Interventions;
        if (uStar is not null && request.Options.Budget is { } budget && (fit.IsExact || Headroom.IsSurelyLacking(
            budget, uStar, SteadyStateInput.Of(fit, request.Target, censored.Radii(censored.ObservedBound))?.Errors)))
        {
            Headroom.RequireBudgetHolds(budget, uStar, request.Log.Names);
        }

        var key = RandomKey.FromSeed(0, "free play");
        double[] push = Vectors.Of(n, agent => key.Unit(agent) - 0.3);
        List<double[]> actions = [new double[n]];
        while (actions.Count <= DiagonalProbe.HeldRounds)
            actions.Add(Vectors.Sum(Dense.Multiply(fit.Coupling, actions[^1]), push));
        return new(censored, sensitivities, SpectrumDisc.FromFreePlay(actions, request.Cancel), uStar);
    }

    private static bool Grows(ProbeLog log)
    {
        (double early, double late) = (0, 0);
        foreach (Episode episode in log.Episodes)
        {
            double Change(int round) =>
                Vectors.Difference(episode.Actions[round + 1], episode.Actions[round]).Sum(each => each * each);
            for (int round = 0; round < episode.Rounds() / 2; round++)
                (early, late) = (early + Change(round), late + Change(episode.Rounds() - 1 - round));
        }
        return !(late <= Growth * Growth * early);
    }

    private static DesignException Unstable(SpectrumDisc? disc) => new(
        DesignFailure.Infeasible,
        "The game looks unstable beyond what method diagonal can steer: " +
        (disc is { LeastRadius: >= 1 }
            ? $"the eigenvalues of its coupling reach about {Wording.Number(disc.LeastRadius)} from their center, " +
              "and gains for each agent alone need less than 1. "
            : "left alone, its actions move ever faster. ") +
        $"Method structured takes unstable games of up to {SizeLimits.MostAgents} agents.");

    private static ControllerDesign Law(
        DesignRequest request, double[] sensitivities, double center, double gain, double decay, string[] warnings)
    {
        (int n, DesignOptions options) = (request.Agents, request.Options);
        double[] onActions = Vectors.Of(n, agent => -(center + gain) / sensitivities[agent]);
        double[] onSums = Vectors.Of(n, agent => gain / sensitivities[agent]);
        double First(int agent) => options.Budget is { } budget ? Math.Clamp(0, budget.Min[agent], budget.Max[agent]) : 0;
        double[] z0 = Vectors.Of(n, agent => (First(agent) - (onActions[agent] * request.Start[agent])) / onSums[agent]);
        string[] slower = decay > options.Decay
            ? [$"Method diagonal is expected to reach a decay of about {Wording.Number(decay)}, not {options.Decay}."]
            : [];
        var law = new PiLaw(Matrix<double>.Build.Diagonal(n, n, onActions), Matrix<double>.Build.Diagonal(n, n, onSums), z0);
        return new(DesignMethod.Diagonal, law, request.Target)
        {
            WhyNotCertified = "These gains rest on estimates of each agent's response and of the coupling's spectrum, " +
                "which prove nothing.",
            Decay = decay,
            Start = request.Start,
            Budget = options.Budget,
            MaxDelay = options.MaxDelay,
            Warnings = [.. warnings, .. slower],
        };
    }

    private sealed record DenseEstimates(CensoredFit Censored, double[] Sensitivities, SpectrumDisc? Disc, double[]? UStar);
}
