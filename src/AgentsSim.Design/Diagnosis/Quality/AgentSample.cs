namespace AgentsSim.Design.Diagnosis;

/// <summary>One agent's own regression. Its first regressor is the constant, which holds each row's weight.</summary>
/// <param name="Regressors">A row for each round, in the order of time.</param>
/// <param name="Responses">x(k + 1).</param>
/// <param name="Changes">x(k + 1) − x(k), not weighted.</param>
internal sealed record AgentSample(MatrixView Regressors, double[] Responses, double[] Changes)
{
    /// <summary>The regressors where play rests at the target, without an intervention.</summary>
    public required double[] AtTarget { get; init; }

    /// <summary>What a lasting unit of the agent's intervention adds to them.</summary>
    public required double[] PerIntervention { get; init; }

    /// <summary>What a lasting unit of its own action adds.</summary>
    public required double[] PerOwnAction { get; init; }

    /// <summary>The rounds that it can spare.</summary>
    public int SpareRounds => HeldOutScore.RoundsOf(Regressors.Rows, Regressors.Columns);

    public AgentStatistics Statistics(double target, int heldOutRounds)
    {
        var regression = new LeastSquares(Regressors);
        LinearFit fit = regression.Fit(Responses);
        int freedom = Regressors.Rows - Regressors.Columns;
        double deviation = Spans.Norm(fit.Residuals) / Math.Sqrt(freedom);
        double ErrorAt(double[] regressors)
        {
            MatrixView solved = Dense.SolveLower(regression.Factor.T, MatrixView.OfColumn(regressors));
            return deviation * Spans.Norm(solved.Data);
        }

        // u* and q each solve one linear equation in the coefficients, and err by that equation's error over the slope.
        double slope = Vectors.Dot(fit.Coefficients, PerIntervention);
        double uStar = (target - Vectors.Dot(fit.Coefficients, AtTarget)) / slope;
        double q = (1 - Vectors.Dot(fit.Coefficients, PerOwnAction)) / slope;
        return new(slope, ErrorAt(PerIntervention), freedom)
        {
            UStar = uStar,
            UStarError = ErrorAt(Spans.Sum(1, AtTarget, uStar, PerIntervention)) / Math.Abs(slope),
            QError = ErrorAt(Spans.Sum(1, PerOwnAction, q, PerIntervention)) / Math.Abs(slope),
            HeldOut = heldOutRounds > 0 ? Score(regression.Factor, fit.Residuals, heldOutRounds) : null,
        };
    }

    private HeldOutScore? Score(MatrixView factor, double[] residuals, int rounds)
    {
        int first = Regressors.Rows - rounds;
        if (Omission.Of(factor, Regressors.RowRange(first, rounds).T) is not { } omission)
            return null;
        MatrixView errors = omission.Errors(MatrixView.OfColumn(residuals[first..]));
        return HeldOutScore.Of(Vectors.Of(rounds, k => errors[k, 0] / Regressors[first + k, 0]), Changes[first..]);
    }
}
