namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>Copies a matrix, transposed or not, into one that is stored by columns.</summary>
internal static class Copying
{
    // Bands of columns keep both sides of a transposing copy in the cache.
    private const int Band = 32;

    // Moving an entry takes as long as this many operations in the multiply kernel.
    private const double OperationsPerEntry = 40;

    public static void Copy(in MatrixView source, in MatrixView target)
    {
        int threads = Workers.For(OperationsPerEntry * source.Rows * source.Columns);
        if (threads > 1)
            CopyInPieces(source, target, threads);
        else
            CopyAlone(source, target);
    }

    private static void CopyInPieces(MatrixView source, MatrixView target, int threads) => Workers.Run(threads, threads, piece =>
    {
        (int start, int columns) = Product.Cut(source.Columns, threads, piece);
        CopyAlone(source.ColumnRange(start, columns), target.ColumnRange(start, columns));
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyAlone(in MatrixView source, in MatrixView target)
    {
        if (source.RowStride == 1)
        {
            for (int j = 0; j < source.Columns && source.Rows > 0; j++)
                source.Column(j).CopyTo(target.Column(j));
            return;
        }
        for (int j = 0; j < source.Columns; j += Band)
        {
            for (int i = 0; i < source.Rows; i += Band)
            {
                int rows = Math.Min(Band, source.Rows - i), columns = Math.Min(Band, source.Columns - j);
                Packing.Transpose(ref source[i, j], source.RowStride, ref target[i, j], target.ColumnStride, rows, columns);
            }
        }
    }
}
