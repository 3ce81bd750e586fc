namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>Vector operations. Sums always use the same lanes, emulated where need be, so every processor agrees.</summary>
public static class Spans
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double a = ref MemoryMarshal.GetReference(x), b = ref MemoryMarshal.GetReference(y[..x.Length]);
        Vector256<double> even = default, odd = default;
        nuint i = 0, length = (nuint)x.Length;
        for (; i + 8 <= length; i += 8)
        {
            even = Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(ref a, i), Vector256.LoadUnsafe(ref b, i), even);
            odd = Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(ref a, i + 4), Vector256.LoadUnsafe(ref b, i + 4), odd);
        }
        even += odd;
        double sum = even[0] + even[1] + (even[2] + even[3]);
        for (; i < length; i++)
            sum = double.MultiplyAddEstimate(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i), sum);
        return sum;
    }

    /// <summary>y += αx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> y, double alpha, ReadOnlySpan<double> x)
    {
        ref double to = ref MemoryMarshal.GetReference(y), from = ref MemoryMarshal.GetReference(x[..y.Length]);
        var alphas = Vector256.Create(alpha);
        nuint i = 0, length = (nuint)y.Length;
        for (; i + 4 <= length; i += 4)
        {
            Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(ref from, i), alphas, Vector256.LoadUnsafe(ref to, i))
                .StoreUnsafe(ref to, i);
        }
        for (; i < length; i++)
            Unsafe.Add(ref to, i) = double.MultiplyAddEstimate(Unsafe.Add(ref from, i), alpha, Unsafe.Add(ref to, i));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> x, double factor)
    {
        Span<Vector256<double>> vectors = MemoryMarshal.Cast<double, Vector256<double>>(x);
        for (int i = 0; i < vectors.Length; i++)
            vectors[i] *= factor;
        for (int i = 4 * vectors.Length; i < x.Length; i++)
            x[i] *= factor;
    }

    /// <summary>(x, y) becomes (cos·x + sin·y, cos·y − sin·x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> x, Span<double> y, double cos, double sin)
    {
        Span<Vector256<double>> xs = MemoryMarshal.Cast<double, Vector256<double>>(x);
        Span<Vector256<double>> ys = MemoryMarshal.Cast<double, Vector256<double>>(y);
        for (int i = 0; i < xs.Length; i++)
            (xs[i], ys[i]) = (cos * xs[i] + sin * ys[i], cos * ys[i] - sin * xs[i]);
        for (int i = 4 * xs.Length; i < x.Length; i++)
            (x[i], y[i]) = (cos * x[i] + sin * y[i], cos * y[i] - sin * x[i]);
    }

    /// <summary>αx + βy, as a new vector.</summary>
    public static double[] Sum(double alpha, ReadOnlySpan<double> x, double beta, ReadOnlySpan<double> y)
    {
        var sum = new double[x.Length];
        Add(sum, alpha, x);
        Add(sum, beta, y);
        return sum;
    }

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Largest(ReadOnlySpan<double> x)
    {
        // Without their signs, doubles order as their bits do, and NaN comes last.
        ReadOnlySpan<Vector256<long>> vectors = MemoryMarshal.Cast<double, Vector256<long>>(x);
        Vector256<long> lanes = default, unsigned = Vector256.Create(long.MaxValue);
        foreach (Vector256<long> vector in vectors)
            lanes = Vector256.Max(lanes, vector & unsigned);
        long largest = Math.Max(Math.Max(lanes[0], lanes[1]), Math.Max(lanes[2], lanes[3]));
        foreach (double value in x[(4 * vectors.Length)..])
            largest = Math.Max(largest, BitConverter.DoubleToInt64Bits(value) & long.MaxValue);
        return BitConverter.Int64BitsToDouble(largest);
    }

    /// <summary>Lowers each entry of <paramref name="low"/> to that of x, and raises those of <paramref name="high"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(Span<double> low, Span<double> high, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Vector256<double>> xs = MemoryMarshal.Cast<double, Vector256<double>>(x);
        Span<Vector256<double>> lows = MemoryMarshal.Cast<double, Vector256<double>>(low);
        Span<Vector256<double>> highs = MemoryMarshal.Cast<double, Vector256<double>>(high);
        for (int i = 0; i < xs.Length; i++)
            (lows[i], highs[i]) = (Vector256.Min(lows[i], xs[i]), Vector256.Max(highs[i], xs[i]));
        for (int i = 4 * xs.Length; i < x.Length; i++)
            (low[i], high[i]) = (Math.Min(low[i], x[i]), Math.Max(high[i], x[i]));
    }

    /// <summary>y += αx, without fusing, so that every processor gives the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddUnfused(Span<double> y, double alpha, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Vector256<double>> xs = MemoryMarshal.Cast<double, Vector256<double>>(x);
        Span<Vector256<double>> ys = MemoryMarshal.Cast<double, Vector256<double>>(y);
        for (int i = 0; i < ys.Length; i++)
            ys[i] += xs[i] * alpha;
        for (int i = 4 * ys.Length; i < y.Length; i++)
            y[i] += x[i] * alpha;
    }

    /// <summary>y += α|x|, without fusing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddAbsolute(Span<double> y, double alpha, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Vector256<double>> xs = MemoryMarshal.Cast<double, Vector256<double>>(x);
        Span<Vector256<double>> ys = MemoryMarshal.Cast<double, Vector256<double>>(y);
        for (int i = 0; i < ys.Length; i++)
            ys[i] += Vector256.Abs(xs[i]) * alpha;
        for (int i = 4 * ys.Length; i < y.Length; i++)
            y[i] += Math.Abs(x[i]) * alpha;
    }

    /// <summary>The Euclidean norm, also of entries whose squares overflow or vanish.</summary>
    public static double Norm(ReadOnlySpan<double> x)
    {
        double squares = Dot(x, x);
        return squares is > 1e-280 and < 1e280 ? Math.Sqrt(squares) : RescaledNorm(x);
    }

    private static double RescaledNorm(ReadOnlySpan<double> x)
    {
        double largest = Largest(x), squares = 0;
        if (largest == 0 || !double.IsFinite(largest))
            return largest;
        foreach (double value in x)
            squares += value / largest * (value / largest);
        return largest * Math.Sqrt(squares);
    }
}
