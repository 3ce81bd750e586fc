namespace AgentsSim.Design.Identification;

/// <summary>
/// Every agent's response without its inertia, from a fit. Row n of the true M lies within <c>RowErrors[n]</c> of that of
/// <c>Coupling</c>, as a vector. Such a fit needs no assumption about signs.
/// </summary>
internal sealed record ResponseRows(
    CouplingSource Source, MatrixView Coupling, double[] RowErrors, double[] Slopes, double[] SlopeErrors,
    SteadyStateInput SteadyStateInput) : ICouplingEvidence
{
    private const int MostSteps = 400;

    // Keeps the weights of agents that hear nobody from sinking to 0.
    private const double LeastWeight = 1e-6;

    public string? Obstacle { get; init; }

    /// <summary>The part of an obstacle that makes the rows themselves doubtful: holds that were no equilibria.</summary>
    public string? Unrest { get; init; }

    public TimingBounds Timing { get; init; } = new();

    public Func<Appraisal?>? Appraise { get; init; }

    /// <summary>
    /// From fitted rows whose diagonal is the inertia, and in which every coefficient shares one error bound. Null if an agent's
    /// answer to its intervention, or to anything, is lost in that error.
    /// </summary>
    public static ResponseRows? Of(
        CouplingSource source, MatrixView rows, double[] slopes, double[] errors, SteadyStateInput steady)
    {
        int n = slopes.Length;
        double[] inertia = Vectors.Diagonal(rows), moving = Vectors.Of(n, agent => 1 - inertia[agent]);
        if (Enumerable.Range(0, n).Any(agent => !(errors[agent] < Math.Min(moving[agent], Math.Abs(slopes[agent])) / 2)))
            return null;
        MatrixView coupling = Matrices.Scaled(rows, Vectors.Reciprocals(moving), null);
        for (int agent = 0; agent < n; agent++)
            coupling[agent, agent] = 0;
        double[] sizes = Vectors.SquaredColumnNorms(coupling.T.Copy());
        slopes = Vectors.Of(n, agent => slopes[agent] / moving[agent]);
        double Error(int agent, double size) => errors[agent] * (1 + size) / (moving[agent] - errors[agent]);
        return new(
            source, coupling, Vectors.Of(n, agent => Error(agent, Math.Sqrt(sizes[agent]))), slopes,
            Vectors.Of(n, agent => Error(agent, Math.Abs(slopes[agent]))), steady)
        {
            Timing = new() { Inertia = Vectors.Of(n, agent => inertia[agent] > errors[agent] ? inertia[agent] : 0).Max() },
        };
    }

    /// <summary>A log that fits only closely gives its estimates, with an obstacle and no errors.</summary>
    public static ResponseRows? OfLockStep(DesignRequest request)
    {
        int n = request.Agents;
        if (n > SizeLimits.MostAgents || Try(() => LockStepModel.Gather(request)) is not { IsRough: false } model)
            return null;
        if (model.Possible is not var (plant, uncertainty))
        {
            double[] slopes = Vectors.Diagonal(model.Fit.Response);
            return Of(CouplingSource.Fit, model.Fit.Coupling, slopes, new double[n], model.SteadyStateInput) is { } rough
                ? rough with { Obstacle = model.Misfit, Appraise = model.Appraise }
                : null;
        }
        double[] errors = Vectors.Scaled(uncertainty.Radii, Reach(uncertainty.Factor, 0));
        MatrixView rows = plant.A.Block(0, n, 0, n), inputs = plant.B.Block(0, n, 0, n);
        bool IsFirmLike(int agent) => rows[agent, agent] >= -errors[agent]
            && Enumerable.Range(0, n).All(other => other == agent || Math.Abs(inputs[agent, other]) <= errors[agent]);
        if (!Enumerable.Range(0, n).All(IsFirmLike))
            return null;
        return Of(CouplingSource.Fit, rows, Vectors.Diagonal(inputs), errors, model.SteadyStateInput) is { } found
            ? found with { Appraise = model.Appraise }
            : null;
    }

    /// <summary>From a log with constant delays or missed revisions, if one game alone fits it exactly.</summary>
    public static ResponseRows? OfDelayed(DesignRequest request)
    {
        int n = request.Agents;
        if (!DelayMethod.Takes(n, request.Options.MaxDelay) || request.Options.Bounds is not null
            || Try(() => DelayFit.Of(request.Log, request.Options.MaxDelay, request.Cancel)) is not { IsDetermined: true } fit)
        {
            return null;
        }
        MatrixView rows = MatrixView.Zeros(n, n);
        foreach ((int agent, Response response) in fit.Play.Responses.Index())
        {
            if (response.Interventions.Length != 1 || response.Actions.CountBy(tap => tap.Source).Any(lags => lags.Value > 1))
                return null;
            foreach (Tap tap in response.Actions)
                rows[agent, tap.Source] = tap.Weight;
        }
        double[] uStar = fit.Play.InterventionsHolding(request.Target);
        double[] slopes = [.. fit.Play.Responses.Select(response => response.Sensitivity)];
        if (Vectors.Diagonal(rows).Min() < 0
            || Of(CouplingSource.DelayedFit, rows, slopes, fit.WeightErrors,
                new(uStar, fit.Errors(request.Target, uStar))) is not { } found)
        {
            return null;
        }
        CoveredTiming logged = fit.Play.Timing;
        return found with
        {
            Timing = new()
            {
                InterventionDelay = logged.InterventionDelay.Max,
                ObservationDelay = logged.ObservationDelay.Max,
                Activation = fit.Play.Activation.Min(),
                Inertia = found.Timing.Inertia,
            },
        };
    }

    /// <summary>
    /// The most that a unit of error in the responses can move the coefficients from <paramref name="first"/> on.
    /// </summary>
    public static double Reach(MatrixView factor, int first)
    {
        MatrixView inverse = Dense.SolveUpper(factor, MatrixView.Identity(factor.Rows));
        return 1.001 * Spectrum.Norm(inverse.RowRange(first, factor.Rows - first));
    }

    public IEnumerable<CouplingReading> Readings() => PowerIteration().OrderBy(reading => reading.Bound);

    /// <summary>The game with these rows in which u* holds the target.</summary>
    public FittedModel ModelAtRest(double[] target)
    {
        double[] pulls = Dense.Multiply(Coupling, target);
        double[] uStar = SteadyStateInput.Interventions;
        double[] constant = Vectors.Of(target.Length, n => target[n] - pulls[n] - (Slopes[n] * uStar[n]));
        return new([Coupling.ToMatrix()], [CreateMatrix.DiagonalOfDiagonalArray(Slopes)], constant);
    }

    // On the bound |M̂|y + errors·‖y‖, until that stops improving.
    private IEnumerable<CouplingReading> PowerIteration()
    {
        int n = Slopes.Length;
        double[] weights = Vectors.Of(n, _ => 1);
        double rounding = 1 + (4 * (n + 2) * Rounding.Unit), before = double.PositiveInfinity;
        for (int step = 1; step <= MostSteps; step++)
        {
            double[] echo = Spans.Sum(1, Vectors.AbsoluteProduct(Coupling, weights), Spans.Norm(weights), RowErrors);
            var reading = new CouplingReading(weights, Vectors.Of(n, agent => rounding * echo[agent] / weights[agent]));
            yield return reading;
            if (step % 10 == 0 && before - reading.Bound < 1e-3 * (1 - reading.Bound))
                yield break;
            before = step % 10 == 0 ? reading.Bound : before;
            weights = [.. CouplingEvidence.NextWeights(weights, echo).Select(weight => Math.Max(weight, LeastWeight))];
        }
    }

    private static T? Try<T>(Func<T> fit) where T : class
    {
        try
        {
            return fit();
        }
        catch (DesignException)
        {
            return null;
        }
    }
}
