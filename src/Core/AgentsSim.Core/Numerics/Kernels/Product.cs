using System.Runtime.Intrinsics.X86;

namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>
/// The matrix product that every factorization spends its time in. An entry is summed in one fixed order, so its bits depend
/// neither on the threads nor on the vector width. Only a processor without a fused multiply-add rounds differently.
/// </summary>
public static class Product
{
    private const int Everywhere = int.MaxValue / 2;

    // A piece of this side spends a twentieth of its time on packing.
    private const int LeastSide = 490;

    private static VectorPath Widest => Avx512F.IsSupported ? VectorPath.Avx512
        : Avx2.IsSupported ? VectorPath.Avx2
        : VectorPath.Portable;

    /// <summary>C += αAB. C must not overlap A or B.</summary>
    public static void Add(MatrixView c, double alpha, MatrixView a, MatrixView b) => Add(c, alpha, a, b, Widest);

    public static void Add(MatrixView c, double alpha, MatrixView a, MatrixView b, VectorPath path)
    {
        if (c.RowStride == 1)
            Share(c, alpha, a, b, Everywhere, path);
        else
            Share(c.T, alpha, b.T, a.T, Everywhere, path);
    }

    /// <summary>C += αAB on and below the diagonal only. C must not be transposed.</summary>
    public static void AddLower(MatrixView c, double alpha, MatrixView a, MatrixView b) => Share(c, alpha, a, b, 0, Widest);

    private static void Share(in MatrixView c, double alpha, in MatrixView a, in MatrixView b, int band, VectorPath path)
    {
        MatrixView.Require(c.Rows == a.Rows && c.Columns == b.Columns && a.Columns == b.Rows && c.RowStride == 1);
        if (c.Rows == 0 || c.Columns == 0 || a.Columns == 0)
            return;
        int threads = Workers.For(2.0 * c.Rows * c.Columns * a.Columns);
        if (threads == 1)
            AddAlone(c, alpha, a, b, band, path);
        else
            AddInPieces(c, alpha, a, b, band, path, threads);
    }

    private static void AddInPieces(
        MatrixView c, double alpha, MatrixView a, MatrixView b, int band, VectorPath path, int threads)
    {
        // Square pieces repack the least. The pieces of a triangle are unequal, so it takes more of them to balance.
        // So are those of a matrix with zeros, and a large product can afford more.
        int large = (int)Math.Clamp((long)c.Rows * c.Columns / (LeastSide * LeastSide * threads), 1, 4);
        int down = 1, across = 1;
        while (down * across < threads * (band == Everywhere ? large : 8))
            (down, across) = c.Rows / down > c.Columns / across ? (down + 1, across) : (down, across + 1);
        Workers.Run(down * across, threads, piece =>
        {
            (int i, int rows) = Cut(c.Rows, down, piece % down);
            (int j, int columns) = Cut(c.Columns, across, piece / down);
            if (rows > 0 && columns > 0 && j - (i + rows - 1) <= band)
                AddAlone(c.Block(i, rows, j, columns), alpha, a.RowRange(i, rows), b.ColumnRange(j, columns), band + i - j, path);
        });
    }

    /// <summary>One of <paramref name="parts"/> nearly equal ranges, cut between the widest tiles.</summary>
    public static (int Start, int Length) Cut(int length, int parts, int part)
    {
        const int Tile = 24;
        int tiles = (length + Tile - 1) / Tile;
        int start = Math.Min(length, tiles * part / parts * Tile);
        return (start, Math.Min(length, tiles * (part + 1) / parts * Tile) - start);
    }

    private static void AddAlone(in MatrixView c, double alpha, in MatrixView a, in MatrixView b, int band, VectorPath path)
    {
        if (path == VectorPath.Avx512)
            TiledProduct<Vector512<double>, Lanes512>.Add(c, alpha, a, b, band);
        else if (path == VectorPath.Avx2)
            TiledProduct<Vector256<double>, Lanes256>.Add(c, alpha, a, b, band);
        else
            TiledProduct<Vector128<double>, Lanes128>.Add(c, alpha, a, b, band);
    }
}
