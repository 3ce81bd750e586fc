namespace AgentsSim.Design.Methods;

/// <summary>
/// Least squares with error bounds that do not rest on how the solution was found. If y = Φθ + e and r = y − Φθ̂, then for
/// any G the error δ = θ − θ̂ is G(r − e) + (I − GΦ)δ. G is the computed pseudo-inverse, and I − GΦ is measured.
/// </summary>
internal sealed class VerifiedRegression
{
    // The bounds hold for any ‖I − GΦ‖ below 1. Past this, the regressors are as good as dependent.
    private const double MostDefect = 0.5;

    // Gᵀ, a column for each coefficient.
    private readonly MatrixView influence;

    // With Φ's columns scaled to length 1: those lengths, and the row sums of |I − GΦ|.
    private readonly double[] lengths, defects;

    private VerifiedRegression(MatrixView regressors, double[] responses, CancellationToken cancel)
    {
        int unknowns = regressors.Columns;
        var regression = new LeastSquares(regressors, cancel);
        (Coefficients, Residuals) = regression.Fit(responses);
        Basis = regression.Basis();
        influence = Dense.SolveUpper(regression.Factor, Basis.T).T().Copy();

        lengths = Vectors.Of(unknowns, j => Spans.Norm(regressors.Column(j)));
        MatrixView product = Dense.Times(regressors.T, influence);
        defects = Vectors.Of(unknowns, i =>
        {
            double sum = unknowns * RoundingOfSum * Spans.Norm(influence.Column(i));
            for (int j = 0; j < unknowns; j++)
                sum += Math.Abs(product[j, i] - (i == j ? 1 : 0)) / lengths[j];
            return lengths[i] * sum;
        });
    }

    public double[] Coefficients { get; }

    public double[] Residuals { get; }

    /// <summary>The regressors, made orthonormal: a row for each round.</summary>
    public MatrixView Basis { get; }

    private double RoundingOfSum => 2 * (Residuals.Length + Coefficients.Length + 4) * Rounding.Unit;

    /// <summary>Each round is a row. Null if the regressors are dependent.</summary>
    public static VerifiedRegression? Of(MatrixView regressors, double[] responses, CancellationToken cancel) =>
        new VerifiedRegression(regressors, responses, cancel) is var fit && Spans.Largest(fit.defects) < MostDefect ? fit : null;

    /// <summary>The length of the part of a regressor that the others do not explain.</summary>
    public double OwnVariation(int regressor) => 1 / Spans.Norm(influence.Column(regressor));

    /// <summary>How far each coefficient can be off, if no response errs by more than its allowance.</summary>
    public double[] CoefficientErrors(double[] allowances)
    {
        double[] direct = Vectors.Of(lengths.Length, i => Effect(influence.Column(i), allowances));
        double largest = Spans.Largest(Vectors.Of(lengths.Length, i => lengths[i] * direct[i])) / (1 - defects.Max());
        return Vectors.Of(lengths.Length, i => (direct[i] + (defects[i] * largest / lengths[i])) * (1 + RoundingOfSum));
    }

    /// <summary>How far the prediction at these regressors can be off. Far less than its terms' errors add up to.</summary>
    public double PredictionError(double[] regressors, double[] allowances, double[] coefficientErrors)
    {
        double largest = Spans.Largest(Vectors.Of(lengths.Length, i => lengths[i] * coefficientErrors[i]));
        double indirect = Vectors.Of(
            lengths.Length,
            i => Math.Abs(regressors[i]) * ((defects[i] * largest / lengths[i]) + (RoundingOfSum * coefficientErrors[i]))).Sum();
        return (Effect(Dense.Multiply(influence, regressors), allowances) + (2 * indirect)) * (1 + RoundingOfSum);
    }

    // The largest |gᵀ(r − e)| over the errors that are allowed.
    private double Effect(ReadOnlySpan<double> g, double[] allowances)
    {
        double sum = Math.Abs(Spans.Dot(g, Residuals));
        for (int k = 0; k < g.Length; k++)
            sum += Math.Abs(g[k]) * (allowances[k] + (RoundingOfSum * Math.Abs(Residuals[k])));
        return sum;
    }
}
