namespace AgentsSim.Design;

/// <summary>
/// What a certified design's model says of the next round, and how far off that can be if the game is unchanged.
/// </summary>
public sealed class Prediction
{
    // A prediction is no finer than the rounding that the log itself showed, however small its own terms are.
    private const double OverResidual = 1e3;

    // A log that was poorly excited shows in the error of u*. Play on its way to the target is predicted worse than at rest.
    private const double OverStated = 100;

    // A fit's rounding spreads from the largest agents to the others.
    private const double ShareOfLargest = 0.01;

    // A fit's error hardly ever reaches this many of its standard deviations.
    private const double UnlikelyDeviations = 5;

    private readonly ControllerDesign design;
    private readonly FittedModel model;

    // Absent for an exact log.
    private readonly IFitError? fitError;

    // How far the probe's draws moved each agent.
    private readonly double[] probedMoves;

    private readonly double[]? loggedShiftError;

    private Prediction(ControllerDesign design, FittedModel model, IFitError? fitError, ProbeLog log, ProbeSettings probe)
    {
        this.design = design;
        this.model = model;
        this.fitError = fitError;
        loggedShiftError = log.ShiftError;
        Slopes = Vectors.Of(design.Agents, agent => model.InterventionLags.Sum(lag => lag[agent, agent]));
        double[] widths = ProbedWidths(design, log, probe);
        probedMoves = Vectors.Of(design.Agents, agent => Math.Abs(Slopes[agent]) * widths[agent]);
    }

    /// <summary>How many rounds a prediction looks back.</summary>
    public int Depth => Math.Max(model.ActionLags.Length, model.InterventionLags.Length);

    /// <summary>How far each agent's next action moves for a unit of its intervention, or of its d.</summary>
    public double[] Slopes { get; }

    /// <summary>Null unless the model predicts every round of play with these features, to within a known bound.</summary>
    /// <param name="design">The design whose model it is.</param>
    /// <param name="log">What it was made from. Only a design with a noise bound needs its rounds.</param>
    /// <param name="timing">The features of the timing.</param>
    public static Prediction? Of(ControllerDesign design, ProbeLog log, IReadOnlyList<PlayFeature> timing) =>
        Of(design, log, timing, new ProbeSettings());

    /// <summary>The same for a log whose interventions were drawn from the range of <paramref name="probe"/>.</summary>
    public static Prediction? Of(ControllerDesign design, ProbeLog log, IReadOnlyList<PlayFeature> timing, ProbeSettings probe)
    {
        bool IsPredicted(PlayFeature feature) => feature.Name
            is FeatureNames.NeighborDelay or FeatureNames.InterventionDelay or FeatureNames.ObservationDelay
            or FeatureNames.Noise or FeatureNames.Inertia;
        if (!timing.All(IsPredicted) || design.WhyNotCovered(timing) is not null)
            return null;
        FittedModel? model = design.Method == DesignMethod.Diagonal ? Goals.GoalDesigner.ModelBehind(design, log) : design.Model;
        if (model is null)
            return null;
        if (design.NoiseBound is not (> 0 and { } bound))
            return new(design, model, null, log, probe);
        return FitErrorOf(design, log, bound) is { } fitError ? new(design, model, fitError, log, probe) : null;
    }

    /// <summary>Predicts x(k + 1), before any bound cuts it off.</summary>
    /// <param name="actions">x(k), x(k − 1) and so on, for <see cref="Depth"/> rounds.</param>
    /// <param name="interventions">The same for u.</param>
    public (double[] Actions, double[] Tolerances) After(IReadOnlyList<double[]> actions, IReadOnlyList<double[]> interventions)
    {
        Forecast forecast = Predict(actions, interventions);
        for (int agent = 0; agent < loggedShiftError?.Length; agent++)
            forecast.Tolerances[agent] += Math.Abs(Slopes[agent]) * loggedShiftError[agent];
        return (forecast.Actions, forecast.Tolerances);
    }

    /// <summary>
    /// Under a noise bound: how far each agent's next action is likely to be from its prediction, apart from an offset that is
    /// the same in all rounds. Near the equilibrium that is little more than the bound. Null for an exact log.
    /// </summary>
    /// <param name="actions">x(k).</param>
    /// <param name="interventions">u(k).</param>
    /// <param name="shift">How far each agent's d has moved since the log was taken, which moves the equilibrium.</param>
    public double[]? ScatterAfter(double[] actions, double[] interventions, double[] shift)
    {
        if (fitError is null || design.UStar is not { } uStar)
            return null;
        double[] fromRest = Vectors.Of(uStar.Length, agent => interventions[agent] - uStar[agent] + shift[agent]);
        double[] reach = fitError.Reach(constant: 0, Vectors.Difference(actions, design.Target), fromRest);
        double deviations = UnlikelyDeviations * (design.Residual ?? 0);
        return Vectors.Of(reach.Length, agent =>
            design.NoiseBound!.Value + (deviations * reach[agent]) + (Exactness.Share * Math.Abs(actions[agent])));
    }

    /// <summary>How far the true shift in each agent's d can be from <paramref name="shift"/>, to judge by one round.</summary>
    /// <param name="shift">As measured, since the log was taken.</param>
    /// <param name="actions">As for <see cref="After"/>.</param>
    /// <param name="interventions">The same for u.</param>
    /// <param name="next">The actions that followed.</param>
    public double[] ShiftErrors(
        double[] shift, IReadOnlyList<double[]> actions, IReadOnlyList<double[]> interventions, double[] next)
    {
        // A unit more of d acts as a unit more of u, so what this prediction misses is the shift's own error.
        Forecast forecast = Predict(actions, [.. interventions.Select(issued => Vectors.Sum(issued, shift))]);
        double[]? slopeReach = fitError?.ReachOfSlopes();
        return Vectors.Of(next.Length, agent =>
        {
            double tolerance = forecast.Tolerances[agent];
            bool isCutOff = design.Bounds?.Holds(agent, next[agent]) ?? false;
            double missed = isCutOff ? 0 : Math.Abs(next[agent] - forecast.Actions[agent]);
            double leastSlope = Math.Abs(Slopes[agent]) - (slopeReach?[agent] * fitError?.Radii[agent] ?? 0);

            // A miss within the tolerance would go unnoticed in the next round too.
            return leastSlope > 0 ? (Math.Max(missed, tolerance) + tolerance) / leastSlope : double.PositiveInfinity;
        });
    }

    /// <summary>
    /// Null if the certificate still covers play from this state, though each agent's d has moved by <paramref name="shift"/>.
    /// </summary>
    /// <param name="shift">Since the log was taken.</param>
    /// <param name="actions">The actions now.</param>
    /// <param name="state">What the controller saves before it has seen them.</param>
    public string? WhyNotCoveredAfter(double[] shift, double[] actions, double[] state) =>
        design.IsRegional ? MovedRegion.Flaw(design, shift, actions, state) : null;

    /// <summary>Whether the certificate covers steering from these actions, wherever within its error the true u* lies.</summary>
    public bool CoversStart(double[] actions) =>
        !design.IsRegional || MovedRegion.WorstValue(design, actions, design.CreateController().SaveState()) <= 1;

    private static IFitError? FitErrorOf(ControllerDesign design, ProbeLog log, double noiseBound)
    {
        if (design.MaxDelay > 0)
            return null;
        Transition[] rounds = Transition.Of(log with { Episodes = [.. log.Episodes.Skip(design.FirstEpisode)] });
        return design.Network is { } network
            ? NetworkFitError.Of(network, rounds, design.Bounds, noiseBound)
            : DenseFitError.Of(rounds, design.Bounds, noiseBound);
    }

    // A budget narrows the draws, and a log that is at hand may show that they were narrower still.
    private static double[] ProbedWidths(ControllerDesign design, ProbeLog log, ProbeSettings probe)
    {
        double[] widths = Vectors.Of(design.Agents, _ => probe.High - probe.Low);
        void NarrowTo(double[] low, double[] high)
        {
            for (int agent = 0; agent < widths.Length; agent++)
                widths[agent] = Math.Min(widths[agent], high[agent] - low[agent]);
        }

        if (design.Budget is { } budget)
            NarrowTo(budget.Min, budget.Max);
        if (log.Rounds > 0)
        {
            (double[] low, double[] high) = Vectors.Ranges(design.Agents, log.Episodes.SelectMany(each => each.Interventions));
            NarrowTo(low, high);
        }
        return widths;
    }

    // The fitted game's next actions, and how far rounding, noise and the fit's error can put the true ones from them.
    private Forecast Predict(IReadOnlyList<double[]> actions, IReadOnlyList<double[]> interventions)
    {
        double[] sum = [.. model.Constant];
        double[] size = Array.ConvertAll(model.Constant, Math.Abs);
        var terms = model.ActionLags.Zip(actions).Concat(model.InterventionLags.Zip(interventions));
        foreach ((Matrix<double> lag, double[] values) in terms)
            AddProduct(sum, size, lag, values);

        double common = ShareOfLargest * size.Max();
        double[] tolerances = Vectors.Of(sum.Length, agent => Exactness.Slack(size[agent] + common));
        if (fitError is null)
        {
            double amplified = OverResidual * (design.Residual ?? 0) * (1 + Leverage(size, actions[0]));
            return new(sum, Vectors.Of(sum.Length, agent => tolerances[agent] + amplified + (OverStated * ErrorAtRest(agent))));
        }
        double[] reach = fitError.Reach(constant: 1, actions[0], interventions[0]);
        for (int agent = 0; agent < sum.Length; agent++)
            tolerances[agent] += design.NoiseBound!.Value + (reach[agent] * fitError.Radii[agent]);
        return new(sum, tolerances);
    }

    private double ErrorAtRest(int agent) => design.UStarError is { } stated
        ? Math.Abs(Slopes[agent]) * Math.Max(0, stated[agent] - (loggedShiftError?[agent] ?? 0))
        : 0;

    // A coefficient errs by the log's rounding over how far the probe moved its regressor. So a round whose terms are many
    // such moves in size magnifies that rounding as many times.
    private double Leverage(double[] sizes, double[] actions)
    {
        double most = 0;
        for (int agent = 0; agent < sizes.Length; agent++)
        {
            if (probedMoves[agent] > 0)
                most = Math.Max(most, (sizes[agent] + Math.Abs(actions[agent])) / probedMoves[agent]);
        }
        return most;
    }

    private static void AddProduct(double[] sum, double[] size, Matrix<double> lag, double[] values)
    {
        if (!lag.Storage.IsDense)
        {
            foreach ((int row, int column, double entry) in lag.EnumerateIndexed(Zeros.AllowSkip))
            {
                sum[row] += entry * values[column];
                size[row] += Math.Abs(entry * values[column]);
            }
            return;
        }
        MatrixView dense = lag;
        for (int column = 0; column < values.Length; column++)
        {
            Spans.AddUnfused(sum, values[column], dense.Column(column));
            Spans.AddAbsolute(size, Math.Abs(values[column]), dense.Column(column));
        }
    }

    private readonly record struct Forecast(double[] Actions, double[] Tolerances);
}
