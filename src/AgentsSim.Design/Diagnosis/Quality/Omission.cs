namespace AgentsSim.Design.Diagnosis;

/// <summary>
/// What a regression would give without some of its rounds, and with no second fit. D holds those rounds' regressors, in the
/// coordinates that make all the regressors orthonormal.
/// </summary>
internal sealed class Omission
{
    // With less than this left of some direction, the other rounds do not determine the fit.
    private const double LeastPivot = 1e-6;

    private readonly MatrixView omitted;
    private readonly CholeskyFactor rest;

    private Omission(MatrixView omitted, CholeskyFactor rest)
    {
        this.omitted = omitted;
        this.rest = rest;
    }

    /// <summary>Null if the other rounds do not determine the fit.</summary>
    /// <param name="factor">The triangular factor of all the regressors.</param>
    /// <param name="regressors">A column for each omitted round.</param>
    public static Omission? Of(MatrixView factor, MatrixView regressors)
    {
        MatrixView omitted = Dense.SolveLower(factor.T, regressors);

        // By Woodbury's identity, the smaller of DᵀD and DDᵀ will do.
        Matrix<double> gram = Dense.Gram(AreFew(omitted) ? omitted : omitted.T);
        CholeskyFactor? rest = CholeskyFactor.InPlace(Matrices.Shifted(Matrices.Scaled(gram, -1), 1));
        return rest is not null && Vectors.Diagonal(rest.Lower).Min() > LeastPivot ? new(omitted, rest) : null;
    }

    /// <summary>(I − DᵀD)⁻¹r: from the omitted rounds' residuals r, the errors of predicting them from the others.</summary>
    public MatrixView Errors(MatrixView residuals) => AreFew(omitted)
        ? rest.Solve(residuals)
        : Matrices.Sum(residuals, Dense.Times(omitted.T, rest.Solve(Dense.Times(omitted, residuals))));

    /// <summary>What the omission adds to the variance of a prediction, whose regressors are given in D's coordinates.</summary>
    public double AddedVariance(double[] regressors)
    {
        double[] shared = Dense.Multiply(omitted.T, regressors);
        return Spans.Dot(shared, Errors(MatrixView.OfColumn(shared)).Column(0));
    }

    private static bool AreFew(MatrixView omitted) => omitted.Columns <= omitted.Rows;
}
