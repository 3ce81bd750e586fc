namespace AgentsSim.Core.Numerics.Sdp;

/// <summary>
/// Factors for the rows of each block and for each matrix that bring the entries near 1. The method does not depend on them,
/// so the data stay as they are: the factors only choose the starting point and the norms in which errors are measured.
/// </summary>
internal sealed class Equilibration
{
    // Each pass halves the exponent of what imbalance is left.
    private const int Passes = 8;

    private readonly double[] matrixSizes;

    private Equilibration(double[][] rows, double[] matrixSizes, double[] cost)
    {
        (Rows, this.matrixSizes) = (rows, matrixSizes);
        Dual = DualNorm(cost) is > 0 and double norm ? norm : 1;
    }

    public double[][] Rows { get; }

    /// <summary>The size of F₀, and so the expected size of S.</summary>
    public double Primal => matrixSizes[0];

    /// <summary>The size of c, and so the expected size of Y.</summary>
    public double Dual { get; }

    public static Equilibration Of(SdpProblem problem)
    {
        var rows = new double[problem.Blocks.Count][];
        for (int b = 0; b < rows.Length; b++)
            Array.Fill(rows[b] = new double[problem.Blocks[b].Size], 1);
        for (int pass = 0; ; pass++)
        {
            var sizes = new double[problem.Cost.Length + 1];
            for (int b = 0; b < rows.Length; b++)
                MeasureMatrices(problem.Blocks[b], Lengths(problem.Blocks[b], rows[b]), sizes);
            for (int i = 0; i < sizes.Length; i++)
                sizes[i] = sizes[i] > 0 ? sizes[i] : 1;
            if (pass == Passes)
                return new(rows, sizes, problem.Cost);
            for (int b = 0; b < rows.Length; b++)
                BalanceRows(problem.Blocks[b], sizes, rows[b]);
        }
    }

    /// <summary>The largest of the values Fᵢ•Y, each relative to its Fᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DualNorm(ReadOnlySpan<double> products)
    {
        double largest = 0;
        for (int i = 0; i < products.Length; i++)
            largest = Math.Max(largest, Math.Abs(products[i]) / matrixSizes[i + 1]);
        return largest;
    }

    /// <summary>The size of the largest term xᵢFᵢ.</summary>
    public double PrimalNorm(ReadOnlySpan<double> x)
    {
        double largest = 0;
        for (int i = 0; i < x.Length; i++)
            largest = Math.Max(largest, Math.Abs(x[i]) * matrixSizes[i + 1]);
        return largest;
    }

    /// <summary>The largest entry in each column of the block's basis, once its rows are scaled.</summary>
    private static double[] Lengths(SdpBlock block, double[] rows)
    {
        if (block.Basis is not { } basis)
            return rows;
        var lengths = new double[basis.Columns];
        MatrixView scaled = Dense.ScaleRows(rows, basis);
        for (int p = 0; p < lengths.Length; p++)
            lengths[p] = Spans.Largest(scaled.Column(p));
        return lengths;
    }

    private static void MeasureMatrices(SdpBlock block, double[] lengths, double[] sizes)
    {
        foreach ((int matrix, int p, int q, double value) in block.Entries)
            sizes[matrix] = Math.Max(sizes[matrix], Math.Abs(value) * lengths[p] * lengths[q]);
    }

    private static void BalanceRows(SdpBlock block, double[] sizes, double[] rows)
    {
        double[] lengths = Lengths(block, rows), reach = new double[lengths.Length];
        foreach ((int matrix, int p, int q, double value) in block.Entries)
        {
            double size = Math.Abs(value) / sizes[matrix];
            reach[p] = Math.Max(reach[p], size * lengths[q]);
            reach[q] = Math.Max(reach[q], size * lengths[p]);
        }
        MatrixView? spread = block.Basis is { } basis ? Dense.ScaleRows(reach, basis.T) : default(MatrixView?);
        for (int row = 0; row < rows.Length; row++)
        {
            double largest = rows[row] * (spread is { } byRow ? Spans.Largest(byRow.Column(row)) : reach[row]);
            if (largest > 0)
                rows[row] /= Math.Sqrt(largest);
        }
    }
}
