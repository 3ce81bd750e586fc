namespace AgentsSim.Core.Numerics;

/// <summary>PA = LU with partial pivoting, for a square A.</summary>
public sealed class LuFactor
{
    private const int SmallestSplit = 12;

    private readonly MatrixView factors;
    private readonly int[] swaps;

    private LuFactor(MatrixView factors, int[] swaps) => (this.factors, this.swaps) = (factors, swaps);

    /// <summary>Null if a pivot is zero or not finite. A matrix that is only nearly singular is factored.</summary>
    public static LuFactor? Of(MatrixView a) => InPlace(a.Copy());

    /// <summary>As <see cref="Of"/>, but overwrites A, which must not be transposed.</summary>
    public static LuFactor? InPlace(MatrixView a)
    {
        MatrixView.Require(a.Rows == a.Columns);
        var lu = new LuFactor(a, new int[a.Rows]);
        return FactorByHalves(lu.factors, lu.swaps) ? lu : null;
    }

    /// <summary>A⁻¹B.</summary>
    public Matrix<double> Solve(MatrixView b) => SolveInPlace(b.Copy()).AsMatrix();

    public double[] Solve(ReadOnlySpan<double> b) => SolveInPlace(MatrixView.OfColumn(b.ToArray())).Data;

    public Matrix<double> Inverse() => SolveInPlace(MatrixView.Identity(swaps.Length)).AsMatrix();

    public MatrixView SolveInPlace(MatrixView b)
    {
        MatrixView.Require(b.Rows == swaps.Length);
        SwapRows(b, swaps);
        Triangular.SolveLower(factors, b, unitDiagonal: true);
        Triangular.SolveUpper(factors, b);
        return b;
    }

    private static bool FactorByHalves(in MatrixView a, Span<int> swaps)
    {
        if (a.Columns <= SmallestSplit)
            return FactorByColumns(a, swaps);
        int half = Triangular.Half(a.Columns), rest = a.Columns - half;
        MatrixView left = a.ColumnRange(0, half), right = a.ColumnRange(half, rest);
        MatrixView below = left.RowRange(half, a.Rows - half), last = right.RowRange(half, a.Rows - half);
        if (!FactorByHalves(left, swaps[..half]))
            return false;
        SwapRows(right, swaps[..half]);
        Triangular.SolveLower(left.RowRange(0, half), right.RowRange(0, half), unitDiagonal: true);
        Product.Add(last, -1, below, right.RowRange(0, half));
        if (!FactorByHalves(last, swaps[half..]))
            return false;
        SwapRows(below, swaps[half..]);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool FactorByColumns(in MatrixView a, Span<int> swaps)
    {
        for (int j = 0; j < a.Columns; j++)
        {
            Span<double> column = a.Column(j, j);
            double largest = Spans.Largest(column);
            if (!double.IsNormal(largest))
                return false;
            while (Math.Abs(column[swaps[j]]) != largest)
                swaps[j]++;
            for (int k = 0; k < a.Columns; k++)
                (a[j, k], a[j + swaps[j], k]) = (a[j + swaps[j], k], a[j, k]);
            Spans.Scale(column[1..], 1 / column[0]);
            for (int k = j + 1; k < a.Columns; k++)
                Spans.Add(a.Column(k, j + 1), -a[j, k], column[1..]);
        }
        return true;
    }

    /// <summary>Swaps each row in turn with the one that lies <c>swaps[row]</c> below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SwapRows(in MatrixView a, ReadOnlySpan<int> swaps)
    {
        for (int j = 0; j < a.Columns; j++)
        {
            Span<double> column = a.Column(j);
            for (int i = 0; i < swaps.Length; i++)
                (column[i], column[i + swaps[i]]) = (column[i + swaps[i]], column[i]);
        }
    }
}
