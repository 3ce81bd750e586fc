namespace AgentsSim.Core.Numerics;

/// <summary>Eigenvalues of dense matrices. A matrix that is not finite gives NaN.</summary>
public static class Spectrum
{
    private const double FullPrecision = 4e-16;

    /// <summary>The least eigenvalue of a symmetric matrix, of which only the lower triangle is read.</summary>
    public static double Least(MatrixView symmetric, double tolerance = FullPrecision) =>
        new Tridiagonal(symmetric).Eigenvalue(0, tolerance);

    public static double Greatest(MatrixView symmetric) =>
        new Tridiagonal(symmetric).Eigenvalue(symmetric.Rows - 1, FullPrecision);

    /// <summary>The least and the greatest eigenvalue of a symmetric matrix, for the price of one.</summary>
    public static (double Least, double Greatest) Extremes(MatrixView symmetric)
    {
        var reduced = new Tridiagonal(symmetric);
        return (reduced.Eigenvalue(0, FullPrecision), reduced.Eigenvalue(symmetric.Rows - 1, FullPrecision));
    }

    /// <summary>The eigenvalues of a symmetric matrix, in no order, and their orthonormal eigenvectors as columns.</summary>
    public static (double[] Values, MatrixView Vectors) Decompose(MatrixView symmetric) => new Tridiagonal(symmetric).Decompose();

    /// <summary>The largest singular value.</summary>
    public static double Norm(MatrixView a) => Math.Sqrt(Greatest(Dense.Gram(a.Rows < a.Columns ? a.T : a)));

    /// <summary>The spectral radius of any square matrix, as the limit of ‖Aᵏ‖^(1/k), in 44 squarings.</summary>
    public static double Radius(MatrixView a)
    {
        const int Squarings = 44;
        MatrixView power = a.Copy();
        double radius = 1;
        for (int squarings = 0; ; squarings++)
        {
            double size = Spans.Largest(power.Data);
            if (!double.IsNormal(size))
                return double.IsFinite(size) ? 0 : double.NaN;
            // Square roots are correctly rounded everywhere; powers and logarithms are not.
            double root = size;
            for (int i = 0; i < squarings; i++)
                root = Math.Sqrt(root);
            radius *= root;
            if (squarings == Squarings)
                return radius;
            Spans.Scale(power.Data, 1 / size);
            power = Dense.Times(power, power);
        }
    }
}
