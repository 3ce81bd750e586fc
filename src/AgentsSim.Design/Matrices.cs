namespace AgentsSim.Design;

/// <summary>Sums and scalings of matrices. Each returns a new matrix, unless its name says otherwise.</summary>
internal static class Matrices
{
    /// <summary>A + factor·B.</summary>
    public static Matrix<double> Sum(MatrixView a, MatrixView b, double factor = 1)
    {
        MatrixView sum = a.Copy();
        MatrixView.Require(a.Rows == b.Rows && a.Columns == b.Columns);
        Spans.Add(sum.Data, factor, (b.IsWholeArray ? b : b.Copy()).Data);
        return sum.AsMatrix();
    }

    public static Matrix<double> Scaled(MatrixView a, double factor)
    {
        MatrixView scaled = a.Copy();
        Spans.Scale(scaled.Data, factor);
        return scaled.AsMatrix();
    }

    /// <summary>diag(rows)·A·diag(columns), where null stands for the identity. Symmetry is kept to the last bit.</summary>
    public static Matrix<double> Scaled(MatrixView a, double[]? rows, double[]? columns)
    {
        MatrixView scaled = a.Copy();
        for (int j = 0; j < scaled.Columns; j++)
        {
            Span<double> column = scaled.Column(j);
            double factor = columns?[j] ?? 1;
            for (int i = 0; i < column.Length; i++)
                column[i] *= (rows?[i] ?? 1) * factor;
        }
        return scaled.AsMatrix();
    }

    /// <summary>Adds factor·entries to the start of the diagonal, in place.</summary>
    public static void AddToDiagonal(MatrixView a, double[] entries, double factor = 1)
    {
        for (int i = 0; i < entries.Length; i++)
            a[i, i] += factor * entries[i];
    }

    /// <summary>A + shift·I.</summary>
    public static Matrix<double> Shifted(MatrixView a, double shift)
    {
        MatrixView shifted = a.Copy();
        for (int i = 0; i < shifted.Rows; i++)
            shifted[i, i] += shift;
        return shifted.AsMatrix();
    }

    /// <summary>BᵀAB for a symmetric A.</summary>
    public static Matrix<double> Congruence(MatrixView a, MatrixView b) => Dense.SymmetricProduct(b.T, Dense.Times(a, b));

    public static double Trace(MatrixView a) => Vectors.Diagonal(a).Sum();

    public static bool IsFinite(MatrixView a) => double.IsFinite(Spans.Largest(a.Data));
}
