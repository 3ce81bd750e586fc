namespace AgentsSim.Core.Numerics;

/// <summary>The coefficients of one response, and what they leave of it.</summary>
public sealed record LinearFit(double[] Coefficients, double[] Residuals);

/// <summary>
/// Regressions on one set of regressors, which has a row for each sample. Every fit of a log goes through here.
/// </summary>
public sealed class LeastSquares
{
    // With unit columns, exactly dependent regressors leave a least singular value of a few dozen roundings.
    private const double LeastSingularValue = 2e-13;
    private const int InverseIterations = 4;

    // A slope from this many equations adds an eighth of the rounding in the responses to their residuals.
    private const int SlopeEquations = 64;

    private readonly MatrixView regressors;
    private readonly QrFactor qr;

    public LeastSquares(MatrixView regressors, CancellationToken cancel = default)
    {
        this.regressors = regressors;
        qr = QrFactor.Of(regressors, cancel);
    }

    /// <summary>Triangular, with Factorᵀ·Factor the regressors' Gram matrix.</summary>
    public MatrixView Factor => qr.R;

    private int Unknowns => regressors.Columns;

    /// <summary>Null if the regressors are dependent.</summary>
    public static LeastSquares? IfDetermined(MatrixView regressors, CancellationToken cancel)
    {
        var fit = new LeastSquares(regressors, cancel);
        return fit.HasFullRank() ? fit : null;
    }

    /// <summary>The coefficients, a column for each column of responses.</summary>
    public Matrix<double> Solve(MatrixView responses) => qr.Solve(responses);

    public LinearFit Fit(double[] response)
    {
        double[] coefficients = ((MatrixView)qr.Solve(MatrixView.OfColumn(response))).Data;
        double[] residuals = [.. response];
        Spans.Add(residuals, -1, Dense.Multiply(regressors, coefficients));
        return new(coefficients, residuals);
    }

    /// <summary>How far a unit of independent error in the responses moves each coefficient.</summary>
    public double[] Spreads()
    {
        MatrixView influence = Dense.SolveLower(Factor.T, MatrixView.Identity(Unknowns));
        return [.. Enumerable.Range(0, Unknowns).Select(term => Spans.Norm(influence.Column(term)))];
    }

    /// <summary>The regressors, made orthonormal.</summary>
    public MatrixView Basis()
    {
        MatrixView basis = MatrixView.Zeros(regressors.Rows, Unknowns);
        MatrixView.Identity(Unknowns).CopyTo(basis.RowRange(0, Unknowns));
        qr.ApplyQ(basis);
        return basis;
    }

    /// <summary>
    /// Fits each response on these regressors and on an input of its own, the same column of <paramref name="inputs"/>. It
    /// overwrites both arguments.
    /// </summary>
    public OwnInputFit[] FitWithOwnInputs(MatrixView inputs, MatrixView responses)
    {
        qr.ApplyQTransposed(inputs);
        qr.ApplyQTransposed(responses);
        MatrixView alongInputs = Dense.SolveUpper(Factor, inputs.RowRange(0, Unknowns));
        MatrixView alongResponses = Dense.SolveUpper(Factor, responses.RowRange(0, Unknowns));
        var fits = new OwnInputFit[responses.Columns];
        for (int n = 0; n < fits.Length; n++)
        {
            // Below the shared regressors' rows is what they leave unexplained.
            Span<double> input = inputs.Column(n, Unknowns);
            Span<double> response = responses.Column(n, Unknowns);
            double variation = Spans.Norm(input);
            double slope = Spans.Dot(input, response) / variation / variation;
            Spans.Add(response, -slope, input);
            Spans.Add(alongResponses.Column(n), -slope, alongInputs.Column(n));
            fits[n] = new(
                alongResponses.Column(n).ToArray(), slope, Spans.Norm(response), variation, alongInputs.Column(n).ToArray());
        }
        return fits;
    }

    /// <summary>
    /// The coefficients, a row for each response, if the last regressors belong to one response each. This takes far less work
    /// than <see cref="Solve"/>, but is as good only if the fit is exact, which the caller must test.
    /// </summary>
    public Matrix<double> SolveExactlyForOwnInputs(MatrixView responses)
    {
        int count = responses.Columns;
        int shared = Unknowns - count;
        int tests = Math.Min(SlopeEquations, count);
        MatrixView rotated = responses.Copy();
        MatrixView coefficients = MatrixView.Zeros(count, Unknowns);
        qr.ApplyQTransposed(rotated, shared + tests);
        for (int n = 0; n < count; n++)
        {
            Span<double> input = Factor.Column(shared + n);
            Span<double> response = rotated.Column(n);
            Span<double> own = input.Slice(shared, tests);
            double slope = Spans.Dot(own, response[shared..]) / Spans.Dot(own, own);
            coefficients[n, shared + n] = slope;
            Spans.Add(response[..shared], -slope, input);
        }
        Dense.SolveUpper(Factor.Block(0, shared, 0, shared), rotated.RowRange(0, shared)).T()
            .CopyTo(coefficients.ColumnRange(0, shared));
        return coefficients.AsMatrix();
    }

    // Scaling the columns makes the answer independent of the units of the regressors.
    private bool HasFullRank()
    {
        double[] norms = [.. Enumerable.Range(0, Unknowns).Select(j => Spans.Norm(Factor.Column(j)))];
        double[] direction = [.. Enumerable.Range(0, Unknowns).Select(j => 1 + (j * j % 17 / 7.0))];
        double growth = 0;
        for (int step = 0; step < InverseIterations; step++)
        {
            double length = Spans.Norm(direction);
            MatrixView scaled = MatrixView.OfColumn([.. direction.Select((value, j) => value / length * norms[j])]);
            MatrixView solved = Dense.SolveUpper(Factor, Dense.SolveLower(Factor.T, scaled));
            direction = [.. norms.Select((norm, j) => solved[j, 0] * norm)];
            growth = Spans.Norm(direction);
        }
        return growth * LeastSingularValue * LeastSingularValue < 1;
    }
}

/// <summary>One response, fitted on shared regressors and on an input of its own.</summary>
/// <param name="Coefficients">Those of the shared regressors.</param>
/// <param name="Slope">That of the input.</param>
/// <param name="Misfit">The norm of the residuals.</param>
/// <param name="Variation">The norm of the part of the input that the shared regressors do not explain.</param>
/// <param name="InputCoefficients">The input's own regression on them.</param>
public sealed record OwnInputFit(
    double[] Coefficients, double Slope, double Misfit, double Variation, double[] InputCoefficients);
