namespace AgentsSim.Core.Numerics;

/// <summary>Sets <paramref name="result"/> to a matrix times <paramref name="vector"/>.</summary>
public delegate void LinearMap(double[] vector, double[] result);

/// <summary>Krylov solvers in O(N) memory. Each returns null unless its answer was checked against the equations.</summary>
public static class SparseSolvers
{
    // The iterations aim at rounding level; an answer is accepted with room for the drift of their running residual.
    private const double Aim = 1e-14;
    private const double Accepted = 1e-9;

    /// <summary>Conjugate gradients for a symmetric matrix. Stops at the first sign that it is not positive definite.</summary>
    public static double[]? ConjugateGradients(LinearMap matrix, double[] right, int steps)
    {
        double[] x = new double[right.Length], residual = [.. right], direction = [.. right], moved = new double[right.Length];
        double squared = Spans.Dot(right, right), goal = Aim * Aim * squared;
        for (int step = 0; step < steps && squared > goal; step++)
        {
            matrix(direction, moved);
            double curvature = Spans.Dot(direction, moved);
            if (!(curvature > Aim * Spans.Dot(direction, direction)))
                return null;
            Spans.Add(x, squared / curvature, direction);
            Spans.Add(residual, -squared / curvature, moved);
            (double before, squared) = (squared, Spans.Dot(residual, residual));
            Spans.Scale(direction, squared / before);
            Spans.Add(direction, 1, residual);
        }
        return Checked(matrix, x, right);
    }

    /// <summary>Van der Vorst's BiCGSTAB: quick when the eigenvalues lie to one side of zero, as in any stable game.</summary>
    public static double[]? StabilizedBiconjugateGradients(LinearMap matrix, double[] right, int steps)
    {
        int size = right.Length;
        double[] x = new double[size], residual = [.. right], direction = [.. right], moved = new double[size],
            turned = new double[size];
        double overlap = Spans.Dot(right, right), goal = Aim * Math.Sqrt(overlap);
        for (int step = 0; step < steps && Spans.Norm(residual) > goal; step++)
        {
            matrix(direction, moved);
            double length = overlap / Spans.Dot(right, moved);
            Spans.Add(x, length, direction);
            Spans.Add(residual, -length, moved);
            if (Spans.Norm(residual) <= goal)
                break;
            matrix(residual, turned);
            double smoothing = Spans.Dot(turned, residual) / Spans.Dot(turned, turned);
            Spans.Add(x, smoothing, residual);
            Spans.Add(residual, -smoothing, turned);
            (double before, overlap) = (overlap, Spans.Dot(right, residual));
            Spans.Add(direction, -smoothing, moved);
            Spans.Scale(direction, overlap / before * length / smoothing);
            Spans.Add(direction, 1, residual);
        }
        return Checked(matrix, x, right);
    }

    /// <summary>Conjugate gradients on AAᵀy = b, with x = Aᵀy: slow, but it converges wherever the eigenvalues lie.</summary>
    public static double[]? NormalEquations(LinearMap matrix, LinearMap transposed, double[] right, int steps)
    {
        var x = new double[right.Length];
        void Both(double[] vector, double[] result)
        {
            transposed(vector, x);
            matrix(x, result);
        }
        if (ConjugateGradients(Both, right, steps) is not { } y)
            return null;
        transposed(y, x);
        return x;
    }

    public static double[]? Checked(LinearMap matrix, double[] x, double[] right)
    {
        var residual = new double[right.Length];
        matrix(x, residual);
        Spans.Add(residual, -1, right);
        return Spans.Largest(residual) <= Accepted * Spans.Largest(right) ? x : null;
    }
}
