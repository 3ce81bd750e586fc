namespace AgentsSim.Core.Numerics;

/// <summary>A = LLᵀ for a positive definite A, of which only the lower triangle is read.</summary>
public sealed class CholeskyFactor
{
    private const int SmallestSplit = 32;

    private CholeskyFactor(MatrixView lower) => Lower = lower;

    /// <summary>L, with zeros above the diagonal.</summary>
    public MatrixView Lower { get; }

    /// <summary>Null if A is not positive definite in floating point, or not finite.</summary>
    public static CholeskyFactor? Of(MatrixView a) => InPlace(a.Copy());

    /// <summary>As <see cref="Of"/>, but overwrites A, even when it fails. A must not be transposed.</summary>
    public static CholeskyFactor? InPlace(MatrixView a, CancellationToken cancel = default)
    {
        if (!OverwriteLower(a, cancel))
            return null;
        for (int j = 1; j < a.Columns; j++)
            a.Column(j)[..j].Clear();
        return new(a);
    }

    /// <summary>Whether A has a factor, which then replaces its lower triangle. The upper one is left as it is.</summary>
    public static bool OverwriteLower(MatrixView a, CancellationToken cancel = default)
    {
        MatrixView.Require(a.Rows == a.Columns);
        return FactorByHalves(a, cancel);
    }

    /// <summary>A⁻¹B.</summary>
    public Matrix<double> Solve(MatrixView b) => SolveInPlace(b.Copy()).AsMatrix();

    public double[] Solve(ReadOnlySpan<double> b) => SolveInPlace(MatrixView.OfColumn(b.ToArray())).Data;

    public MatrixView SolveInPlace(MatrixView b)
    {
        Triangular.SolveLower(Lower, b);
        Triangular.SolveUpper(Lower.T, b);
        return b;
    }

    /// <summary>A⁻¹, symmetric to the last bit.</summary>
    public Matrix<double> Inverse() => Dense.Gram(InverseOfLower());

    public MatrixView InverseOfLower()
    {
        MatrixView inverse = MatrixView.Identity(Lower.Rows);
        Triangular.SolveLower(Lower, inverse);
        return inverse;
    }

    private static bool FactorByHalves(in MatrixView a, CancellationToken cancel)
    {
        if (a.Rows <= SmallestSplit)
            return FactorByColumns(a);
        int half = Triangular.Half(a.Rows), rest = a.Rows - half;
        MatrixView first = a.Block(0, half, 0, half), below = a.Block(half, rest, 0, half);
        MatrixView last = a.Block(half, rest, half, rest);
        if (!FactorByHalves(first, cancel))
            return false;
        Triangular.SolveLower(first, below.T);
        cancel.ThrowIfCancellationRequested();
        Product.AddLower(last, -1, below, below.T);
        return FactorByHalves(last, cancel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool FactorByColumns(in MatrixView a)
    {
        for (int j = 0; j < a.Columns; j++)
        {
            Span<double> column = a.Column(j, j);
            if (column[0] is not (> 0 and < double.PositiveInfinity))
                return false;
            column[0] = Math.Sqrt(column[0]);
            Spans.Scale(column[1..], 1 / column[0]);
            for (int k = 1; k < column.Length; k++)
                Spans.Add(a.Column(j + k, j + k), -column[k], column[k..]);
        }
        return true;
    }
}
