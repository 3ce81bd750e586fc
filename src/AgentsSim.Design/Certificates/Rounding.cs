namespace AgentsSim.Design.Certificates;

/// <summary>Tests of definiteness that rounding cannot fake.</summary>
internal static class Rounding
{
    /// <summary>The largest relative error of one operation, 2⁻⁵³.</summary>
    public const double Unit = 1.1102230246251565e-16;

    // Relative bounds fail below the least normal number, 2.2e-308. A product that underflows errs by far less than this.
    private const double Underflow = 1e-300;

    /// <summary>
    /// Factors A less a share of its diagonal, overwriting A. A computed Cholesky factor is the exact one of a matrix
    /// within n(n + 1) units of this, relative to the diagonal (Higham, Accuracy and Stability, chapter 10), and the share
    /// covers that and <paramref name="margin"/>. So success proves A ≻ 0, and LLᵀ is a lower bound on A.
    /// </summary>
    public static CholeskyFactor? FactorBelow(MatrixView a, double margin = 0) =>
        margin < 1 ? CholeskyFactor.InPlace(Lowered(a, margin)) : null;

    /// <summary>Whether <see cref="FactorBelow"/> succeeds. Only the lower triangle is touched.</summary>
    public static bool IsDefinite(MatrixView a) => CholeskyFactor.OverwriteLower(Lowered(a, 0));

    public static double OfFactoring(int size) => 2.0 * (size + 2) * (size + 2) * Unit;

    private static MatrixView Lowered(MatrixView a, double margin)
    {
        double[] diagonal = Vectors.Diagonal(a);
        double lost = (a.Rows + 2.0) * (a.Rows + 2) * Underflow * (1 + Spans.Largest(diagonal));
        Matrices.AddToDiagonal(a, diagonal, -(margin + OfFactoring(a.Rows)));
        Matrices.AddToDiagonal(a, Vectors.Of(a.Rows, _ => lost), -1);
        return a;
    }
}
