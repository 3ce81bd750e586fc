using System.Runtime.Intrinsics;

namespace AgentsSim.Games;

/// <summary>What the sparse iterations need. The vector width is fixed, so that sums round alike on every processor.</summary>
internal static class Vectors
{
    public static double Dot(double[] a, double[] b)
    {
        Vector256<double> lanes = Vector256<double>.Zero;
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
            lanes += Vector256.Create(a, i) * Vector256.Create(b, i);
        double sum = lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double Norm(double[] a) => Math.Sqrt(Dot(a, a));

    public static double Largest(ReadOnlySpan<double> a)
    {
        double largest = 0;
        foreach (double value in a)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    /// <summary>y ← keep · y + add · x.</summary>
    public static void Combine(double keep, double[] y, double add, double[] x)
    {
        int i = 0;
        for (; i + 4 <= y.Length; i += 4)
            ((Vector256.Create(y, i) * keep) + (Vector256.Create(x, i) * add)).CopyTo(y, i);
        for (; i < y.Length; i++)
            y[i] = (y[i] * keep) + (x[i] * add);
    }

    public static void Scale(Span<double> a, double factor)
    {
        foreach (ref double value in a)
            value *= factor;
    }
}
