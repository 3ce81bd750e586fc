namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>
/// Solves TX = B in place of B, reading only T's triangle. For XT = B, pass both transposed. A zero on the diagonal gives
/// infinities, not an error.
/// </summary>
internal static class Triangular
{
    private const int SmallestSplit = 48;
    private const int StripWidth = 16;
    private const int LeastPiece = 240;

    public static void SolveLower(MatrixView lower, MatrixView b, bool unitDiagonal = false) =>
        Solve(lower, b, true, unitDiagonal);

    public static void SolveUpper(MatrixView upper, MatrixView b) => Solve(upper, b, false, false);

    /// <summary>Where a recursive factorization splits: near the middle, between the product's tiles.</summary>
    public static int Half(int size) => size < 48 ? size / 2 : (size + 24) / 48 * 24;

    private static void Solve(MatrixView t, MatrixView b, bool lower, bool unit)
    {
        MatrixView.Require(t.Rows == t.Columns && t.Rows == b.Rows);
        if (b.Rows == 0)
            return;
        int threads = Math.Min(Workers.For((double)b.Rows * b.Rows * b.Columns), b.Columns / SmallestSplit);
        if (b.Columns == 1 && b.RowStride == 1)
            SolveVector(t, b.Column(0), lower, unit);
        else if (threads <= 1)
            SolveByHalves(t, b, lower, unit);
        else
            SolveInPieces(t, b, lower, unit, threads);
    }

    private static void SolveInPieces(MatrixView t, MatrixView b, bool lower, bool unit, int threads)
    {
        // Columns that begin with zeros take less work, so wide matrices are cut into more pieces than there are threads.
        int pieces = threads * Math.Clamp(b.Columns / (LeastPiece * threads), 1, 4);
        Workers.Run(pieces, threads, piece =>
        {
            (int start, int columns) = Product.Cut(b.Columns, pieces, piece);
            SolveByHalves(t, b.ColumnRange(start, columns), lower, unit);
        });
    }

    private static void SolveByHalves(in MatrixView t, in MatrixView b, bool lower, bool unit)
    {
        if (t.Rows <= SmallestSplit)
        {
            SolveStrips(t, b, lower, unit);
            return;
        }
        int half = Half(t.Rows), rest = t.Rows - half;
        (int first, int firstSize, int second, int secondSize) = lower ? (0, half, half, rest) : (half, rest, 0, half);
        MatrixView solved = b.RowRange(first, firstSize), remaining = b.RowRange(second, secondSize);
        SolveByHalves(t.Block(first, firstSize, first, firstSize), solved, lower, unit);
        Product.Add(remaining, -1, t.Block(second, secondSize, first, firstSize), solved);
        SolveByHalves(t.Block(second, secondSize, second, secondSize), remaining, lower, unit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveStrips(in MatrixView t, in MatrixView b, bool lower, bool unit)
    {
        int size = t.Rows;
        nint across = t.ColumnStride, bAcross = b.ColumnStride;
        Span<double> strip = Packing.Scratch(size * StripWidth);
        Span<Vector256<double>> x = MemoryMarshal.Cast<double, Vector256<double>>(strip);
        for (int start = 0; start < b.Columns; start += StripWidth)
        {
            int width = Math.Min(StripWidth, b.Columns - start);
            Packing.Strips(b.ColumnRange(start, width).T, StripWidth, strip);
            for (int step = 0; step < size; step++)
            {
                int i = lower ? step : size - 1 - step;
                ref double row = ref t[i, 0];
                Vector256<double> x0 = x[4 * i], x1 = x[4 * i + 1], x2 = x[4 * i + 2], x3 = x[4 * i + 3];
                for (nint j = lower ? 0 : i + 1, end = lower ? i : size; j < end; j++)
                {
                    var factor = Vector256.Create(-Unsafe.Add(ref row, j * across));
                    ref Vector256<double> known = ref Unsafe.Add(ref x[0], 4 * j);
                    x0 = Vector256.MultiplyAddEstimate(factor, known, x0);
                    x1 = Vector256.MultiplyAddEstimate(factor, Unsafe.Add(ref known, 1), x1);
                    x2 = Vector256.MultiplyAddEstimate(factor, Unsafe.Add(ref known, 2), x2);
                    x3 = Vector256.MultiplyAddEstimate(factor, Unsafe.Add(ref known, 3), x3);
                }
                var pivot = Vector256.Create(unit ? 1 : t[i, i]);
                (x[4 * i], x[4 * i + 1], x[4 * i + 2], x[4 * i + 3]) = (x0 / pivot, x1 / pivot, x2 / pivot, x3 / pivot);
                ref double target = ref b[i, start];
                for (int column = 0; column < width; column++)
                    Unsafe.Add(ref target, column * bAcross) = strip[i * StripWidth + column];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveVector(in MatrixView t, Span<double> x, bool lower, bool unit)
    {
        bool byColumns = t.RowStride == 1;
        MatrixView stored = byColumns ? t : t.T;
        for (int step = 0; step < x.Length; step++)
        {
            int i = lower ? step : x.Length - 1 - step;
            (int start, int length) = lower == byColumns ? (i + 1, x.Length - i - 1) : (0, i);
            Span<double> line = stored.Column(i).Slice(start, length);
            if (!byColumns)
                x[i] -= Spans.Dot(line, x[start..]);
            if (!unit)
                x[i] /= t[i, i];
            if (byColumns)
                Spans.Add(x.Slice(start, length), -x[i], line);
        }
    }
}
