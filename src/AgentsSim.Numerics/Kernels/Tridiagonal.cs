using System.Runtime.CompilerServices;

namespace AgentsSim.Numerics.Kernels;

/// <summary>A symmetric tridiagonal matrix with the eigenvalues of a symmetric one, which bisection then finds.</summary>
internal sealed class Tridiagonal
{
    private readonly double[] diagonal, offSquares;
    private readonly double scale, bound;

    /// <summary>Reduces A by reflections. Only its lower triangle is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tridiagonal(MatrixView symmetric)
    {
        MatrixView.Require(symmetric.Rows == symmetric.Columns);
        MatrixView a = symmetric.Copy();
        int size = a.Rows;
        for (int j = 0; j < size; j++)
            scale = Math.Max(scale, Spans.Largest(a.Column(j, j)));
        // A power of two scales exactly, and keeps the squares below within range.
        scale = double.IsNormal(scale) ? Math.ScaleB(1, Math.ILogB(scale)) : double.IsFinite(scale) ? 1 : double.NaN;
        Spans.Scale(a.Data, 1 / scale);
        (diagonal, offSquares) = (new double[size], new double[size]);

        // Each pass over the matrix applies the last reflection, A −= vwᵀ + wvᵀ, and multiplies by the next.
        double[] v = new double[size], w = new double[size], nextV = new double[size], nextW = new double[size];
        for (int j = 0; j < size; j++)
        {
            diagonal[j] = Updated(a, j, v, w)[0];
            if (j + 1 == size)
                break;
            Span<double> reflector = nextV.AsSpan(j + 1), image = nextW.AsSpan(j + 1);
            a.Column(j, j + 1).CopyTo(reflector);
            double tau = Reflection.Make(reflector);
            offSquares[j + 1] = reflector[0] * reflector[0];
            reflector[0] = 1;
            image.Clear();
            for (int k = j + 1; k < size; k++)
            {
                Span<double> column = Updated(a, k, v, w);
                nextW[k] += Spans.Dot(column, nextV.AsSpan(k));
                Spans.Add(nextW.AsSpan(k + 1), nextV[k], column[1..]);
            }
            Spans.Scale(image, tau);
            Spans.Add(image, -0.5 * tau * Spans.Dot(image, reflector), reflector);
            (v, w, nextV, nextW) = (nextV, nextW, v, w);
        }
        bound = Spans.Largest(diagonal) + 2 * Math.Sqrt(Spans.Largest(offSquares));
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> Updated(in MatrixView a, int j, double[] v, double[] w)
    {
        Span<double> column = a.Column(j, j);
        Spans.Add(column, -w[j], v.AsSpan(j));
        Spans.Add(column, -v[j], w.AsSpan(j));
        return column;
    }

    /// <summary>Sylvester's law of inertia: as many eigenvalues lie below the shift as pivots are negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountBelow(double shift)
    {
        int count = 0;
        double pivot = 1;
        for (int i = 0; i < diagonal.Length; i++)
        {
            pivot = diagonal[i] - shift - offSquares[i] / pivot;
            if (pivot == 0)
                pivot = 1e-200;
            count += pivot < 0 ? 1 : 0;
        }
        return count;
    }
}
