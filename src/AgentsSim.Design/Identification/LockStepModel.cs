namespace AgentsSim.Design.Identification;

/// <summary>All that a log of lock-step play says about the game. Designs and their checks both start from it.</summary>
internal sealed record LockStepModel(DesignRequest Request, ResponseFit Fit, SteadyStateInput SteadyStateInput)
    : IIdentifiedModel
{
    // Leaves room for the errors of the fit itself, and for a largest error that the log happened not to show.
    private const double SuggestionMargin = 1.1;

    /// <summary>
    /// The plant to check a design on, and the plants around it that are possible too. Null if none can be named.
    /// </summary>
    public (Plant Plant, Uncertainty Uncertainty)? Possible { get; private init; }

    /// <summary>Why <see cref="Possible"/> is null.</summary>
    public string? Misfit { get; private init; }

    public bool IsNoisy => Request.Options.NoiseBound > 0;

    public double Residual => Math.Sqrt(Fit.Unexplained.Max() / Fit.Freedom);

    /// <summary>The fitted game does not even predict the log roughly, as under delay or partial activation.</summary>
    public bool IsRough => Misfit is not null && !Request.Log.FitsClosely(Vectors.Diagonal(Fit.Response), Residual);

    public double? SuggestedBound => Misfit is null ? null : Suggestion(Fit);

    public bool StartIsKnown => true;

    public Verdict Check(ControllerDesign design)
    {
        if (Possible is not var (plant, uncertainty))
            return Verdict.Fails(Misfit!);
        return design.Timing != CoveredTiming.LockStep
            ? Verdict.Fails("The design names a timing other than the log's lock step.")
            : Claims.Check(design, Request, plant, uncertainty, SteadyStateInput, IsNoisy);
    }

    /// <exception cref="DesignException">The log is too short or not exciting.</exception>
    public static LockStepModel Gather(DesignRequest request)
    {
        Transition[] transitions = Transition.Of(request.Log);
        DataNeeds.RequireEnough(transitions, request.Agents);
        DesignException Unexciting() => DataNeeds.Unexciting(transitions, request.Log.Names);

        request.Report("fitting the log");
        ResponseFit fit = ResponseFit.Of(transitions, request.Cancel) ?? throw Unexciting();
        double bound = request.Options.NoiseBound ?? 0;
        string? misfit = DescribeMisfit(request, fit);
        double[]? radii = misfit is null ? Radii(fit, bound) : null;
        var identified =
            new LockStepModel(request, fit, SteadyStateInput.Of(fit, request.Target, radii) ?? throw Unexciting()) { Misfit = misfit };
        if (radii is null)
            return identified;
        if (bound > 0)
        {
            // Differencing would double the noise, so noisy data are used as they were logged.
            var around = new Uncertainty(fit.Factor.Block(1, 2 * fit.Agents, 1, 2 * fit.Agents), radii);
            return identified with { Possible = (Plant.WithIntegrator(fit.Coupling, fit.Response), around) };
        }
        request.Report("reducing the data matrices");
        var reduced = PaperData.Reduce(transitions, request.Target, fit, request.Cancel) ?? throw Unexciting();
        return identified with { Possible = reduced };
    }

    // The errors' energy is the residuals' plus that of the fit's own error, which therefore has only the rest.
    private static double[] Radii(ResponseFit fit, double bound)
    {
        double declared = bound * Math.Sqrt(Vectors.Dot(fit.Weights, fit.Weights));
        return Vectors.Of(fit.Agents, agent =>
        {
            double rounding = fit.RoundingError(agent) * Math.Sqrt(fit.Rounds), total = declared + rounding;
            return Math.Sqrt(Math.Max(0, total * total - fit.Unexplained[agent])) + rounding;
        });
    }

    private static double Suggestion(ResponseFit fit) =>
        Wording.RoundUp(SuggestionMargin * fit.Largest.Max() * Math.Sqrt((double)fit.Rounds / fit.Freedom), 2);

    private static string? DescribeMisfit(DesignRequest request, ResponseFit fit)
    {
        if (fit.IsExact)
            return null;
        string advice =
            "If that is noise or rounding, declare its bound: " +
            $"--noise-bound {Wording.Number(Suggestion(fit))} (design.noise_bound) would fit. " +
            "If the agents act on old information, allow for it with --max-delay (design.max_delay).";
        if (request.Options.NoiseBound is not { } bound)
        {
            return "The log does not fit the undelayed model exactly: the residual is " +
                $"{Wording.Number(Math.Sqrt(fit.Unexplained.Max() / fit.Freedom), 2)} (root mean square), " +
                $"and up to {Wording.Number(fit.Largest.Max(), 2)}. {advice}";
        }
        request.Report("testing the noise bound");
        return NoiseTest.Refute(fit, bound, request.Cancel) is { } found
            ? $"The log contradicts the noise bound {Wording.Number(bound, 8)}: in every undelayed game, " +
              $"some response of agent {request.Log.Names[found.Agent]} is off by more than " +
              $"{Wording.Number(Math.Max(bound, -Wording.RoundUp(-found.Error, 2)), 8)}. {advice}"
            : null;
    }
}
