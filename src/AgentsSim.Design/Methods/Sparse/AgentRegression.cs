namespace AgentsSim.Design.Methods;

/// <summary>Fits one agent's responses on its neighborhood, and tests the fit on the rounds beyond its unknowns.</summary>
internal sealed class AgentRegression : IResiduals
{
    /// <summary>One spare round shows a wrong model; a second keeps the first from passing by chance.</summary>
    public const int LeastSpareRounds = 2;

    // Twice the rounding of the fifteen digits that a spreadsheet keeps.
    private const double WrittenShare = 1e-14;

    private readonly Neighborhood neighborhood;
    private readonly VerifiedRegression regression;
    private readonly int agent;
    private readonly double rounding;

    private AgentRegression(
        Neighborhood neighborhood, int agent, Transition[] rounds, double[] weights, VerifiedRegression regression)
    {
        (this.neighborhood, this.agent, this.regression, Weights) = (neighborhood, agent, regression, weights);
        Largest = [Spans.Largest(regression.Residuals)];
        double termSize = Spans.Largest(Vectors.Of(Rounds, k => weights[k] * TermSize(rounds[k])));
        IsExact = Exactness.Explains(Largest[0], termSize);

        // A few spare rounds may show little of the rounding, so no less than its usual size is allowed for.
        rounding = Math.Max(RoundingShare * termSize, IsExact ? Exactness.Safety * Largest[0] * Unseen : 0);
    }

    public bool IsExact { get; }

    public int Agents => 1;

    public int Rounds => Weights.Length;

    public double[] Weights { get; }

    public double[] Largest { get; }

    public MatrixView Residuals => MatrixView.OfColumn(regression.Residuals);

    private int Spare => Rounds - neighborhood.Unknowns;

    // The fit absorbs part of the errors, so the residuals are smaller than they.
    private double Unseen => Math.Sqrt((double)Rounds / Spare);

    private double RoundingShare => WrittenShare + (4 * (neighborhood.Heard.Length + 4) * Rounding.Unit);

    /// <summary>Null if the rounds do not determine the fit, or leave too few to test it.</summary>
    public static AgentRegression? Of(KnownNetwork network, int agent, Transition[] rounds, CancellationToken cancel)
    {
        var neighborhood = new Neighborhood(network, agent);
        if (rounds.Length < neighborhood.Unknowns + LeastSpareRounds)
            return null;
        WeightedRounds weighted = Weigh(neighborhood, agent, rounds);
        return VerifiedRegression.Of(weighted.Regressors, weighted.Responses, cancel) is { } regression
            ? new(neighborhood, agent, rounds, weighted.Weights, regression)
            : null;
    }

    /// <summary>The same regression, for its statistics.</summary>
    public static AgentSample Sample(KnownNetwork network, int agent, Transition[] rounds, double[] target)
    {
        var neighborhood = new Neighborhood(network, agent);
        WeightedRounds weighted = Weigh(neighborhood, agent, rounds);
        double[] Unit(int regressor) => Vectors.Of(neighborhood.Unknowns, j => j == regressor ? 1 : 0);
        double[] changes = Array.ConvertAll(rounds, round => round.Next[agent] - round.Actions[agent]);
        return new(weighted.Regressors, weighted.Responses, changes)
        {
            AtTarget = neighborhood.Regressors(target, 0),
            PerIntervention = Unit(Neighborhood.Intervention),
            PerOwnAction = Unit(neighborhood.OwnAction),
        };
    }

    public MatrixView Basis() => regression.Basis.T;

    public double RoundingError(int agent) => rounding;

    /// <summary>The fit with its errors. <paramref name="cutOff"/> are the rounds in which the agent stood at a bound.</summary>
    public AgentResponse Response(DesignRequest request, IEnumerable<Transition> cutOff)
    {
        double bound = request.Options.NoiseBound ?? 0;
        double[] allowances = Vectors.Of(Rounds, k => (bound * Weights[k]) + rounding);
        double[] values = regression.Coefficients, errors = regression.CoefficientErrors(allowances);
        Estimate Predicted(double[] actions, double intervention)
        {
            double[] row = neighborhood.Regressors(actions, intervention);
            double rounded = RoundingShare * neighborhood.TermSize(values, actions, intervention);
            return new(Vectors.Dot(values, row), regression.PredictionError(row, allowances, errors) + rounded);
        }
        bool CouldBeCutOff(Transition round) => Predicted(round.Actions, round.Interventions[agent]) is var (value, error)
            && request.Options.Bounds!.Room(agent, value) <= bound + error;

        // At the estimate of u*, the true response misses the target by B times the estimate's error.
        var response = new Estimate(values[Neighborhood.Intervention], errors[Neighborhood.Intervention]);
        double uStar = (request.Target[agent] - Predicted(request.Target, 0).Value) / response.Value;
        Estimate held = Predicted(request.Target, uStar);
        double miss = Math.Abs(held.Value - request.Target[agent]) + held.Error;
        double leastResponse = Math.Abs(response.Value) - response.Error;

        return new(
            neighborhood.Heard, neighborhood.Couplings(values), Array.ConvertAll(neighborhood.Couplings(errors), Math.Abs),
            response, new(values[Neighborhood.Constant], errors[Neighborhood.Constant]),
            new(uStar, leastResponse > 0 ? miss / leastResponse : double.PositiveInfinity))
        {
            IsExact = IsExact,
            Fits = (IsExact || (bound > 0 && !Refutes(bound, request))) && cutOff.All(CouldBeCutOff),
            Residual = new(Spans.Norm(regression.Residuals) / Math.Sqrt(Spare), rounding * Unseen),
            ObservedBound = CensoredFit.Margin * Unseen * Spans.Largest(Vectors.Of(Rounds, k => Residuals[k, 0] / Weights[k])),
            Probing = regression.OwnVariation(Neighborhood.Intervention) / Math.Sqrt(Rounds),
        };
    }

    private static WeightedRounds Weigh(Neighborhood neighborhood, int agent, Transition[] rounds)
    {
        double[][] rows = Array.ConvertAll(rounds, round => neighborhood.Regressors(round.Actions, round.Interventions[agent]));
        double[] sizes = Vectors.Of(rounds.Length, k => Math.Max(Spans.Largest(rows[k]), Math.Abs(rounds[k].Next[agent])));
        double[] weights = WeightsFor(sizes, neighborhood.Unknowns);

        MatrixView regressors = MatrixView.Zeros(rounds.Length, neighborhood.Unknowns);
        for (int k = 0; k < rows.Length; k++)
        {
            for (int j = 0; j < neighborhood.Unknowns; j++)
                regressors[k, j] = weights[k] * rows[k][j];
        }
        double[] responses = Vectors.Of(rounds.Length, k => weights[k] * rounds[k].Next[agent]);
        return new(regressors, responses, weights);
    }

    // Rounds in which an unstable game has run far away are scaled down; by powers of two, which round nothing.
    private static double[] WeightsFor(double[] sizes, int unknowns)
    {
        double[] ascending = [.. sizes];
        Array.Sort(ascending);
        double full = Exactness.FullWeightRange * ascending[unknowns];
        return Array.ConvertAll(sizes, size => size > full ? Math.ScaleB(1, Math.ILogB(full / size)) : 1);
    }

    private double TermSize(Transition round) =>
        Math.Abs(round.Next[agent]) + neighborhood.TermSize(regression.Coefficients, round.Actions, round.Interventions[agent]);

    private bool Refutes(double bound, DesignRequest request) =>
        NoiseTest.Refute(this, bound, isCensored: _ => false, effortShare: 0.02 / request.Agents, request.Cancel) is not null;

    private readonly record struct WeightedRounds(MatrixView Regressors, double[] Responses, double[] Weights);
}
