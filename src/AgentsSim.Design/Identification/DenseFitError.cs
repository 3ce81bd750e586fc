namespace AgentsSim.Design.Identification;

/// <summary>The error of a fit in which every agent may respond to every action and intervention.</summary>
internal sealed class DenseFitError : IFitError
{
    private readonly MatrixView factor;
    private readonly double[] inflation;

    private DenseFitError(CensoredFit censored, double noiseBound)
    {
        factor = censored.Fit.Factor;
        inflation = censored.Inflation;
        double[] inflated = censored.Radii(noiseBound);
        Radii = Vectors.Of(inflated.Length, agent => inflated[agent] / inflation[agent]);
    }

    public double[] Radii { get; }

    /// <summary>Null if the log does not determine the fit.</summary>
    public static DenseFitError? Of(Transition[] rounds, ActionBounds? bounds, double noiseBound)
    {
        if (rounds.Length == 0 || rounds.Length <= 1 + (2 * rounds[0].Actions.Length))
            return null;
        return CensoredFit.Of(rounds, bounds, CancellationToken.None) is { } censored ? new(censored, noiseBound) : null;
    }

    public double[] Reach(double constant, double[] actions, double[] interventions)
    {
        double[] regressors = [constant, .. actions, .. interventions];
        MatrixView solved = Dense.SolveLower(factor.T, MatrixView.OfColumn(regressors));
        return Vectors.Scaled(inflation, Spans.Norm(solved.Data));
    }

    public double[] ReachOfSlopes()
    {
        int agents = Radii.Length;
        MatrixView ofInterventions = factor.Block(1 + agents, agents, 1 + agents, agents);
        double[] squares = Vectors.SquaredColumnNorms(Dense.SolveLower(ofInterventions.T, MatrixView.Identity(agents)));
        return Vectors.Of(agents, agent => inflation[agent] * Math.Sqrt(squares[agent]));
    }
}
