namespace AgentsSim.Design.Identification;

/// <summary>A least-squares fit: responses ≈ Coefficients·regressors, with Factorᵀ·Factor the regressors' Gram matrix.</summary>
internal sealed record Regression(Matrix<double> Coefficients, MatrixView Factor)
{
    // With unit columns, exactly dependent regressors leave a least singular value of a few dozen roundings.
    private const double LeastSingularValue = 2e-13;
    private const int InverseIterations = 4;

    /// <summary>Each sample is a column. Null if the regressors are dependent.</summary>
    public static Regression? Of(MatrixView regressors, MatrixView responses, CancellationToken cancel)
    {
        QrFactor qr = QrFactor.Of(regressors.T, cancel);
        return HasFullRank(qr.R) ? new(qr.Solve(responses.T).T().ToMatrix(), qr.R) : null;
    }

    // Scaling the columns makes the answer independent of the units of actions and interventions.
    private static bool HasFullRank(MatrixView factor)
    {
        double[] norms = Vectors.Of(factor.Columns, j => Spans.Norm(factor.Column(j)));
        double[] direction = Vectors.Of(norms.Length, j => 1 + (j * j % 17) / 7.0);
        double growth = 0;
        for (int step = 0; step < InverseIterations; step++)
        {
            double length = Spans.Norm(direction);
            MatrixView scaled = MatrixView.OfColumn(Vectors.Of(norms.Length, j => direction[j] / length * norms[j]));
            MatrixView solved = Dense.SolveUpper(factor, Dense.SolveLower(factor.T, scaled));
            direction = Vectors.Of(norms.Length, j => solved[j, 0] * norms[j]);
            growth = Spans.Norm(direction);
        }
        return growth * LeastSingularValue * LeastSingularValue < 1;
    }
}
