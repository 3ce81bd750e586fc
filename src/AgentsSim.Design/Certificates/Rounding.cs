namespace AgentsSim.Design.Certificates;

/// <summary>Tests of definiteness that rounding cannot fake.</summary>
internal static class Rounding
{
    /// <summary>The largest relative error of one operation, 2⁻⁵³.</summary>
    public const double Unit = 1.1102230246251565e-16;

    /// <summary>
    /// Factors A less a share of its diagonal, overwriting A. A computed Cholesky factor is the exact one of a matrix
    /// within n(n + 1) units of this, relative to the diagonal (Higham, Accuracy and Stability, chapter 10), and the share
    /// covers that and <paramref name="margin"/>. So success proves A ≻ 0, and LLᵀ is a lower bound on A.
    /// </summary>
    public static CholeskyFactor? FactorBelow(MatrixView a, double margin = 0)
    {
        Matrices.AddToDiagonal(a, Vectors.Diagonal(a), -(margin + OfFactoring(a.Rows)));
        return margin < 1 ? CholeskyFactor.InPlace(a) : null;
    }

    public static double OfFactoring(int size) => 2.0 * (size + 2) * (size + 2) * Unit;
}
