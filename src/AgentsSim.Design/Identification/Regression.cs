namespace AgentsSim.Design.Identification;

/// <summary>A least-squares fit: responses ≈ Coefficients·regressors, with Factorᵀ·Factor the regressors' Gram matrix.</summary>
internal sealed record Regression(Matrix<double> Coefficients, MatrixView Factor)
{
    // With unit columns, exactly dependent regressors leave a least singular value of a few dozen roundings.
    private const double LeastSingularValue = 2e-13;
    private const int InverseIterations = 4;

    // A slope from this many equations adds an eighth of the rounding in the responses to their residuals.
    private const int SlopeEquations = 64;

    /// <summary>Each sample is a column. Null if the regressors are dependent.</summary>
    public static Regression? Of(MatrixView regressors, MatrixView responses, CancellationToken cancel) =>
        Factored(regressors, cancel) is { } qr ? Of(qr, responses) : null;

    public static Regression Of(QrFactor regressors, MatrixView responses) =>
        new(regressors.Solve(responses.T).T().ToMatrix(), regressors.R);

    /// <summary>Each sample is a column. Null if the regressors are dependent.</summary>
    public static QrFactor? Factored(MatrixView regressors, CancellationToken cancel)
    {
        QrFactor qr = QrFactor.Of(regressors.T, cancel);
        return HasFullRank(qr.R) ? qr : null;
    }

    /// <summary>
    /// A fit in which the last regressors belong to one response each, and the others are shared. It is as good as least squares
    /// only if it is exact, which the caller must test.
    /// </summary>
    public static Regression OfOwnInputs(QrFactor regressors, MatrixView responses)
    {
        MatrixView r = regressors.R, rotated = responses.T.Copy(), coefficients = MatrixView.Zeros(responses.Rows, r.Rows);
        int shared = r.Rows - responses.Rows, tests = Math.Min(SlopeEquations, responses.Rows);
        regressors.ApplyQTransposed(rotated, shared + tests);
        for (int n = 0; n < responses.Rows; n++)
        {
            // Past the shared regressors' rows, a response is a multiple of its own input alone.
            Span<double> input = r.Column(shared + n), response = rotated.Column(n), own = input.Slice(shared, tests);
            double slope = coefficients[n, shared + n] = Spans.Dot(own, response[shared..]) / Spans.Dot(own, own);
            Spans.Add(response[..shared], -slope, input);
        }
        Dense.SolveUpper(r.Block(0, shared, 0, shared), rotated.RowRange(0, shared)).T()
            .CopyTo(coefficients.ColumnRange(0, shared));
        return new(coefficients.AsMatrix(), r);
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
