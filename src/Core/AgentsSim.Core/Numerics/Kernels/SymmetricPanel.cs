namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>
/// Reduces the leading columns of a large symmetric matrix to tridiagonal form. Their reflections reach the rest in one
/// product, so until then the matrix is only read.
/// </summary>
internal sealed class SymmetricPanel(int largest)
{
    public const int Width = 32;

    // A product with a vector is summed in this many parts on any number of threads, so that its bits do not depend on them.
    private const int Parts = 4;

    // Reading an entry from memory takes as long as this many operations in the multiply kernel.
    private const double OperationsPerEntry = 24;

    // The matrix is to lose VWᵀ + WVᵀ, which is [V W] times [W V]ᵀ. So the columns are V, W and V again.
    private readonly MatrixView pending = MatrixView.Zeros(largest, 3 * Width);
    private readonly MatrixView parts = MatrixView.Zeros(largest, Parts);

    /// <summary>Leaves each reflection's vector below the diagonal of A, of which only the lower triangle is used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(MatrixView a, Span<double> below, Span<double> taus)
    {
        int size = a.Rows;
        MatrixView vwv = pending.RowRange(0, size);
        MatrixView v = vwv.ColumnRange(0, Width), w = vwv.ColumnRange(Width, Width);
        for (int j = 0; j < Width; j++)
        {
            for (int k = 0; k < j; k++)
            {
                Spans.Add(a.Column(j, j), -w[j, k], v.Column(k, j));
                Spans.Add(a.Column(j, j), -v[j, k], w.Column(k, j));
            }
            int next = j + 1, rest = size - next;
            Span<double> reflector = a.Column(j, next), image = w.Column(j, next);
            double tau = taus[j] = Reflection.Make(reflector);
            (below[j], reflector[0]) = (reflector[0], 1);
            reflector.CopyTo(v.Column(j, next));

            Multiply(a.Block(next, rest, next, rest), v.RowRange(next, rest), w.RowRange(next, rest), j);
            Spans.Scale(image, tau);
            Spans.Add(image, -0.5 * tau * Spans.Dot(image, reflector), reflector);
        }
        v.CopyTo(vwv.ColumnRange(2 * Width, Width));
        int left = size - Width;
        Product.AddLower(
            a.Block(Width, left, Width, left), -1, vwv.Block(Width, left, 0, 2 * Width),
            vwv.Block(Width, left, Width, 2 * Width).T);
    }

    /// <summary>Sets column j of W to (A − VWᵀ − WVᵀ) times column j of V, where V and W end before that column.</summary>
    private void Multiply(MatrixView a, MatrixView v, MatrixView w, int j)
    {
        // Ranges of columns that hold equal shares of the triangle.
        int Start(int part) => a.Rows - (int)(a.Rows * Math.Sqrt(1 - (double)part / Parts));
        Workers.Run(Parts, Workers.For(OperationsPerEntry * a.Rows * a.Rows / 2), part =>
        {
            Span<double> x = v.Column(j), y = parts.Column(part)[..a.Rows];
            y.Clear();
            AddColumns(a, Start(part), Start(part + 1), x, y);
            for (int k = part; k < j; k += Parts)
            {
                Spans.Add(y, -Spans.Dot(w.Column(k), x), v.Column(k));
                Spans.Add(y, -Spans.Dot(v.Column(k), x), w.Column(k));
            }
        });
        w.Column(j).Clear();
        for (int part = 0; part < Parts; part++)
            Spans.Add(w.Column(j), 1, parts.Column(part));
    }

    /// <summary>Adds to y what these columns of the lower triangle, and their mirror images, contribute to Ax.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddColumns(in MatrixView a, int first, int end, Span<double> x, Span<double> y)
    {
        for (int j = first; j < end; j += 4)
        {
            // Vectors take the last rows of four columns. That leaves the corner at the diagonal, and up to three rows more.
            int columns = Math.Min(4, end - j), vectorRows = columns == 4 ? (a.Rows - j - 4) / 4 * 4 : 0;
            int top = a.Rows - vectorRows;
            for (int k = j; k < j + columns; k++)
            {
                Span<double> column = a.Column(k, k)[..(top - k)];
                y[k] += Spans.Dot(column, x[k..]);
                Spans.Add(y[(k + 1)..top], x[k], column[1..]);
            }
            if (vectorRows > 0)
                AddFourColumns(a.Block(top, vectorRows, j, 4), x[j..], y[j..], ref x[top], ref y[top]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddFourColumns(in MatrixView a, Span<double> xAbove, Span<double> yAbove, ref double x, ref double y)
    {
        ref double a0 = ref a[0, 0], a1 = ref a[0, 1], a2 = ref a[0, 2], a3 = ref a[0, 3];
        Vector256<double> x0 = Vector256.Create(xAbove[0]), x1 = Vector256.Create(xAbove[1]);
        Vector256<double> x2 = Vector256.Create(xAbove[2]), x3 = Vector256.Create(xAbove[3]);
        Vector256<double> dot0 = default, dot1 = default, dot2 = default, dot3 = default;
        for (nuint i = 0, rows = (nuint)a.Rows; i < rows; i += 4)
        {
            Vector256<double> xs = Vector256.LoadUnsafe(ref x, i), ys = Vector256.LoadUnsafe(ref y, i);
            Use(Vector256.LoadUnsafe(ref a0, i), xs, x0, ref dot0, ref ys);
            Use(Vector256.LoadUnsafe(ref a1, i), xs, x1, ref dot1, ref ys);
            Use(Vector256.LoadUnsafe(ref a2, i), xs, x2, ref dot2, ref ys);
            Use(Vector256.LoadUnsafe(ref a3, i), xs, x3, ref dot3, ref ys);
            ys.StoreUnsafe(ref y, i);
        }
        yAbove[0] += Total(dot0);
        yAbove[1] += Total(dot1);
        yAbove[2] += Total(dot2);
        yAbove[3] += Total(dot3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Use(
        Vector256<double> entries, Vector256<double> xs, Vector256<double> factor, ref Vector256<double> dot,
        ref Vector256<double> ys)
    {
        dot = Vector256.MultiplyAddEstimate(entries, xs, dot);
        ys = Vector256.MultiplyAddEstimate(entries, factor, ys);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector256<double> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
}
