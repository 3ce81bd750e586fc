namespace AgentsSim.Core.Numerics;

/// <summary>
/// Fast products and triangular solves. A MathNet matrix converts to a view by itself; <c>a.T()</c> and <c>a.Block(…)</c>
/// copy nothing. Results are new matrices, and the same on any number of threads.
/// </summary>
public static class Dense
{
    public static MatrixView T(this Matrix<double> matrix) => ((MatrixView)matrix).T;

    public static MatrixView Block(this Matrix<double> matrix, int row, int rows, int column, int columns) =>
        ((MatrixView)matrix).Block(row, rows, column, columns);

    public static Matrix<double> Multiply(MatrixView a, MatrixView b) => Times(a, b).AsMatrix();

    public static Matrix<double> Multiply(MatrixView a, MatrixView b, MatrixView c) => Multiply(Times(a, b), c);

    public static double[] Multiply(MatrixView a, ReadOnlySpan<double> x)
    {
        MatrixView.Require(a.Columns == x.Length);
        var product = new double[a.Rows];
        if (a.RowStride == 1)
        {
            for (int j = 0; j < a.Columns; j++)
                Spans.Add(product, x[j], a.Column(j));
            return product;
        }
        MatrixView rows = a.T;
        for (int i = 0; i < a.Rows; i++)
            product[i] = Spans.Dot(rows.Column(i), x);
        return product;
    }

    /// <summary>αAB as a view, for loops in which a MathNet matrix would be overhead.</summary>
    public static MatrixView Times(MatrixView a, MatrixView b, double alpha = 1)
    {
        MatrixView product = MatrixView.Zeros(a.Rows, b.Columns);
        Product.Add(product, alpha, a, b);
        return product;
    }

    /// <summary>C += αAB. C must not overlap A or B.</summary>
    public static void MultiplyAdd(MatrixView c, double alpha, MatrixView a, MatrixView b) => Product.Add(c, alpha, a, b);

    /// <summary>AᵀA.</summary>
    public static Matrix<double> Gram(MatrixView a) => SymmetricProduct(a.T, a);

    /// <summary>AB where that is known to be symmetric: half the work, and symmetric to the last bit.</summary>
    public static Matrix<double> SymmetricProduct(MatrixView a, MatrixView b)
    {
        MatrixView product = LowerOfProduct(a, b);
        MirrorLower(product);
        return product.AsMatrix();
    }

    /// <summary>The lower triangle of a square AB, with zeros above it.</summary>
    public static MatrixView LowerOfProduct(MatrixView a, MatrixView b)
    {
        MatrixView product = MatrixView.Zeros(a.Rows, a.Rows);
        Product.AddLower(product, 1, a, b);
        return product;
    }

    /// <summary>diag(factors) · A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MatrixView ScaleRows(ReadOnlySpan<double> factors, MatrixView a)
    {
        MatrixView.Require(factors.Length == a.Rows);
        MatrixView scaled = a.Copy();
        for (int j = 0; j < a.Columns; j++)
        {
            Span<double> column = scaled.Column(j);
            for (int i = 0; i < column.Length; i++)
                column[i] *= factors[i];
        }
        return scaled;
    }

    /// <summary>L⁻¹B, reading only the lower triangle.</summary>
    public static Matrix<double> SolveLower(MatrixView lower, MatrixView b) => SolveLowerInPlace(lower, b.Copy());

    /// <summary>The same in place of B, which must cover its whole array.</summary>
    public static Matrix<double> SolveLowerInPlace(MatrixView lower, MatrixView b)
    {
        Triangular.SolveLower(lower, b);
        return b.AsMatrix();
    }

    /// <summary>U⁻¹B, reading only the upper triangle.</summary>
    public static Matrix<double> SolveUpper(MatrixView upper, MatrixView b)
    {
        MatrixView x = b.Copy();
        Triangular.SolveUpper(upper, x);
        return x.AsMatrix();
    }

    /// <summary>Copies the lower triangle onto the upper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MirrorLower(MatrixView a)
    {
        const int LargestCorner = 32;
        if (a.Rows > LargestCorner)
        {
            int half = a.Rows / 2, rest = a.Rows - half;
            a.Block(half, rest, 0, half).T.CopyTo(a.Block(0, half, half, rest));
            MirrorLower(a.Block(0, half, 0, half));
            MirrorLower(a.Block(half, rest, half, rest));
            return;
        }
        for (int i = 0; i < a.Rows; i++)
        {
            for (int j = 0; j < i; j++)
                a[j, i] = a[i, j];
        }
    }

    /// <summary>Replaces A by (A + Aᵀ)/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Symmetrize(MatrixView a)
    {
        for (int j = 0; j < a.Rows; j++)
        {
            for (int i = j + 1; i < a.Rows; i++)
                a[i, j] = a[j, i] = 0.5 * (a[i, j] + a[j, i]);
        }
    }
}
