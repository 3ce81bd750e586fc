namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>A symmetric tridiagonal matrix with the eigenvalues of a given symmetric one.</summary>
internal sealed class Tridiagonal
{
    // A matrix up to this size stays in the cache, where panels gain nothing.
    private const int CachedSize = 256;

    // An eigenvalue usually takes two or three steps.
    private const int PatientSteps = 30;

    // Entry i of offDiagonal joins i − 1 and i. Column j of reflectors holds a reflection's vector below the diagonal.
    private readonly double[] diagonal, offDiagonal, taus;
    private readonly MatrixView reflectors;
    private readonly double scale, bound;

    /// <summary>Reduces A by reflections. Only its lower triangle is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tridiagonal(MatrixView symmetric)
    {
        MatrixView.Require(symmetric.Rows == symmetric.Columns);
        MatrixView a = reflectors = symmetric.Copy();
        int size = a.Rows;
        for (int j = 0; j < size; j++)
            scale = Math.Max(scale, Spans.Largest(a.Column(j, j)));
        // A power of two scales exactly, and keeps the squares below within range.
        scale = double.IsFinite(scale) ? Math.ScaleB(1, Math.Max(Math.ILogB(scale), -1022)) : double.NaN;
        Spans.Scale(a.Data, 1 / scale);
        (diagonal, offDiagonal, taus) = (new double[size], new double[size], new double[size]);

        int reduced = 0;
        for (SymmetricPanel? panel = null; size - reduced > CachedSize; reduced += SymmetricPanel.Width)
        {
            panel ??= new(size);
            MatrixView rest = a.Block(reduced, size - reduced, reduced, size - reduced);
            panel.Reduce(rest, offDiagonal.AsSpan(reduced + 1), taus.AsSpan(reduced));
        }
        for (int j = 0; j < reduced; j++)
            diagonal[j] = a[j, j];

        // Each pass over the rest applies the last reflection, A −= vwᵀ + wvᵀ, and multiplies by the next.
        double[] v = new double[size], w = new double[size], nextV = new double[size], nextW = new double[size];
        for (int j = reduced; j < size; j++)
        {
            Spans.Add(a.Column(j, j), -w[j], v.AsSpan(j));
            Spans.Add(a.Column(j, j), -v[j], w.AsSpan(j));
            diagonal[j] = a[j, j];
            if (j + 1 == size)
                break;
            Span<double> reflector = nextV.AsSpan(j + 1), image = nextW.AsSpan(j + 1);
            a.Column(j, j + 1).CopyTo(reflector);
            double tau = taus[j] = Reflection.Make(reflector);
            offDiagonal[j + 1] = reflector[0];
            reflector[0] = 1;
            reflector.CopyTo(a.Column(j, j + 1));
            image.Clear();
            for (int k = j + 1; k < size; k++)
                UpdateAndMultiply(a.Column(k, k), k, v, w, nextV, nextW);
            Spans.Scale(image, tau);
            Spans.Add(image, -0.5 * tau * Spans.Dot(image, reflector), reflector);
            (v, w, nextV, nextW) = (nextV, nextW, v, w);
        }
        bound = Spans.Largest(diagonal) + 2 * Spans.Largest(offDiagonal);
    }

    /// <summary>The eigenvalue of this rank, from 0 for the least, within <paramref name="tolerance"/> of its size.</summary>
    public double Eigenvalue(int rank, double tolerance)
    {
        double low = -bound, high = bound;
        while (high - low > Math.Max(tolerance * Math.Max(-low, high), 1e-20 * bound))
        {
            double middle = 0.5 * (low + high);
            (low, high) = CountBelow(middle) > rank ? (low, middle) : (middle, high);
        }
        return 0.5 * (low + high) * scale;
    }

    /// <summary>All eigenvalues, in no order, and their eigenvectors as columns, by the shifted QR iteration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Values, MatrixView Vectors) Decompose()
    {
        int size = diagonal.Length;
        MatrixView vectors = MatrixView.Identity(size);
        for (int j = size - 3; j >= 0; j--)
        {
            Span<double> reflector = reflectors.Column(j, j + 1);
            for (int k = j + 1; k < size; k++)
                Spans.Add(vectors.Column(k, j + 1), -taus[j] * Spans.Dot(reflector, vectors.Column(k, j + 1)), reflector);
        }
        double[] values = (double[])diagonal.Clone(), off = (double[])offDiagonal.Clone();
        for (int last = size - 1, steps = 0; last > 0; steps++)
        {
            // A shift that is lost in rounding only swaps two close eigenvalues, so an entry that persists is taken more lightly.
            double negligible = Math.ScaleB(1e-16 * bound, Math.Max(0, steps - PatientSteps));
            int first = last;
            while (first > 0 && Math.Abs(off[first]) > negligible)
                first--;
            if (first == last)
                (last, steps) = (last - 1, 0);
            else
                ChaseBulge(values, off, first, last, vectors);
        }
        Spans.Scale(values, scale);
        return (values, vectors);
    }

    /// <summary>One QR step with Wilkinson's shift, on the rows from first to last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ChaseBulge(double[] values, double[] off, int first, int last, in MatrixView vectors)
    {
        double half = 0.5 * (values[last - 1] - values[last]), square = off[last] * off[last];
        double shift = values[last] - square / (half + Math.CopySign(Math.Sqrt(half * half + square), half));
        double pivot = values[first] - shift, bulge = off[first + 1];
        for (int k = first; k < last; k++)
        {
            double length = Math.Sqrt(pivot * pivot + bulge * bulge);
            (double cos, double sin) = length > 1e-150 ? (pivot / length, bulge / length) : (1, 0);
            if (k > first)
                off[k] = length;
            double mixed = sin * (values[k + 1] - values[k]) + 2 * cos * off[k + 1];
            values[k] += sin * mixed;
            values[k + 1] -= sin * mixed;
            pivot = off[k + 1] = cos * mixed - off[k + 1];
            if (k + 1 < last)
                (bulge, off[k + 2]) = (sin * off[k + 2], cos * off[k + 2]);
            Spans.Rotate(vectors.Column(k), vectors.Column(k + 1), cos, sin);
        }
    }

    /// <summary>
    /// Updates column k from the diagonal down, and adds its share of the symmetric product A · nextV to nextW.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply(Span<double> column, int k, double[] v, double[] w, double[] nextV, double[] nextW)
    {
        (double vk, double wk, double factor) = (v[k], w[k], nextV[k]);
        Vector256<double> vks = Vector256.Create(-vk), wks = Vector256.Create(-wk), factors = Vector256.Create(factor);
        Vector256<double> sums = default;
        ref double entries = ref column[0], vs = ref v[k], ws = ref w[k], reflector = ref nextV[k], image = ref nextW[k];
        nuint i = 0;
        for (; i + 4 <= (nuint)column.Length; i += 4)
        {
            var entry = Vector256.MultiplyAddEstimate(wks, Vector256.LoadUnsafe(ref vs, i), Vector256.LoadUnsafe(ref entries, i));
            entry = Vector256.MultiplyAddEstimate(vks, Vector256.LoadUnsafe(ref ws, i), entry);
            entry.StoreUnsafe(ref entries, i);
            sums = Vector256.MultiplyAddEstimate(entry, Vector256.LoadUnsafe(ref reflector, i), sums);
            Vector256.MultiplyAddEstimate(entry, factors, Vector256.LoadUnsafe(ref image, i)).StoreUnsafe(ref image, i);
        }
        double sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        for (int row = k + (int)i; row < v.Length; row++)
        {
            double entry = column[row - k] -= wk * v[row] + vk * w[row];
            sum += entry * nextV[row];
            nextW[row] += entry * factor;
        }
        // The diagonal entry was counted as part of both the column and the row.
        nextW[k] += sum - column[0] * factor;
    }

    /// <summary>Sylvester's law of inertia: as many eigenvalues lie below the shift as pivots are negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountBelow(double shift)
    {
        int count = 0;
        double pivot = 1;
        for (int i = 0; i < diagonal.Length; i++)
        {
            pivot = diagonal[i] - shift - offDiagonal[i] * offDiagonal[i] / pivot;
            if (pivot == 0)
                pivot = 1e-200;
            count += pivot < 0 ? 1 : 0;
        }
        return count;
    }
}
