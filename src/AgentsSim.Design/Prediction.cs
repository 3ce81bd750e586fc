namespace AgentsSim.Design;

/// <summary>
/// What a certified design's model says of the next round, and how far off that can be if the game is unchanged.
/// </summary>
public sealed class Prediction
{
    // A prediction is no finer than the rounding that the log itself showed, however small its own terms are.
    private const double OverResidual = 1e3;

    // A fit's rounding spreads from the largest agents to the others.
    private const double ShareOfLargest = 0.01;

    private readonly ControllerDesign design;
    private readonly FittedModel model;
    private readonly (ResponseFit Fit, double[] Radii)? noisy;

    private Prediction(ControllerDesign design, FittedModel model, (ResponseFit, double[])? noisy)
    {
        (this.design, this.model, this.noisy) = (design, model, noisy);
        Slopes = Vectors.Of(design.Agents, agent => model.InterventionLags.Sum(lag => lag[agent, agent]));
    }

    /// <summary>How many rounds a prediction looks back.</summary>
    public int Depth => Math.Max(model.ActionLags.Length, model.InterventionLags.Length);

    /// <summary>How far each agent's next action moves for a unit of its intervention, or of its d.</summary>
    public double[] Slopes { get; }

    /// <summary>Null unless the model predicts every round of play with these features, to within a known bound.</summary>
    /// <param name="design">The design whose model it is.</param>
    /// <param name="log">What it was made from. Only a design with a noise bound needs its rounds.</param>
    /// <param name="timing">The features of the timing.</param>
    public static Prediction? Of(ControllerDesign design, ProbeLog log, IReadOnlyList<PlayFeature> timing)
    {
        bool IsPredicted(PlayFeature feature) => feature.Name
            is FeatureNames.NeighborDelay or FeatureNames.InterventionDelay or FeatureNames.ObservationDelay
            or FeatureNames.Noise or FeatureNames.Inertia;
        if (design is not { Model: { } model, Method: not DesignMethod.Diagonal } || !timing.All(IsPredicted)
            || design.WhyNotCovered(timing) is not null)
        {
            return null;
        }
        if (design.NoiseBound is not (> 0 and { } bound))
            return new(design, model, null);
        log = log with { Episodes = [.. log.Episodes.Skip(design.FirstEpisode)] };
        return design.MaxDelay == 0 && model.ActionLags[0].Storage.IsDense
            && CensoredFit.Of(Transition.Of(log), design.Bounds, CancellationToken.None) is { } censored
                ? new(design, model, (censored.Fit, censored.Radii(bound)))
                : null;
    }

    /// <summary>Predicts x(k + 1), before any bound cuts it off.</summary>
    /// <param name="actions">x(k), x(k − 1) and so on, for <see cref="Depth"/> rounds.</param>
    /// <param name="interventions">The same for u.</param>
    public (double[] Actions, double[] Tolerances) After(IReadOnlyList<double[]> actions, IReadOnlyList<double[]> interventions)
    {
        (double[] sum, double[] size) = ([.. model.Constant], Array.ConvertAll(model.Constant, Math.Abs));
        var terms = model.ActionLags.Zip(actions).Concat(model.InterventionLags.Zip(interventions));
        foreach ((Matrix<double> lag, double[] values) in terms)
            AddProduct(sum, size, lag, values);
        double common = ShareOfLargest * size.Max(), floor = OverResidual * (noisy is null ? design.Residual ?? 0 : 0);
        double[] rounding = Vectors.Of(sum.Length, agent => Exactness.Slack(size[agent] + common) + floor);
        if (noisy is not var (fit, radii))
            return (sum, rounding);

        // Each agent's true row lies within its radius of the fitted one, in the norm that the log's regressors give.
        double[] regressors = [1, .. actions[0], .. interventions[0]];
        double reach = Spans.Norm(((MatrixView)Dense.SolveLower(fit.Factor.T, MatrixView.OfColumn(regressors))).Data);
        return (sum, Vectors.Of(sum.Length, agent => rounding[agent] + design.NoiseBound!.Value + (reach * radii[agent])));
    }

    /// <summary>
    /// Null if the certificate still covers play from this state, though each agent's d has moved by <paramref name="shift"/>.
    /// </summary>
    /// <param name="shift">Since the log was taken.</param>
    /// <param name="actions">The actions now.</param>
    /// <param name="state">What the controller saves before it has seen them.</param>
    public string? WhyNotCoveredAfter(double[] shift, double[] actions, double[] state) =>
        design.IsRegional ? MovedRegion.Flaw(design, shift, actions, state) : null;

    private static void AddProduct(double[] sum, double[] size, Matrix<double> lag, double[] values)
    {
        if (!lag.Storage.IsDense)
        {
            foreach ((int row, int column, double entry) in lag.EnumerateIndexed(Zeros.AllowSkip))
                (sum[row], size[row]) = (sum[row] + entry * values[column], size[row] + Math.Abs(entry * values[column]));
            return;
        }
        MatrixView dense = lag;
        for (int column = 0; column < values.Length; column++)
        {
            Spans.AddUnfused(sum, values[column], dense.Column(column));
            Spans.AddAbsolute(size, Math.Abs(values[column]), dense.Column(column));
        }
    }
}
