namespace AgentsSim.Games.Solving;

/// <summary>Sets <paramref name="result"/> to a matrix times <paramref name="vector"/>.</summary>
internal delegate void LinearMap(double[] vector, double[] result);

/// <summary>Krylov solvers in O(N) memory. Each returns null unless its answer was checked against the equations.</summary>
internal static class SparseSolvers
{
    // The iterations aim at rounding level; an answer is accepted with room for the drift of their running residual.
    private const double Aim = 1e-14;
    private const double Accepted = 1e-9;

    /// <summary>Conjugate gradients for a symmetric matrix. Stops at the first sign that it is not positive definite.</summary>
    public static double[]? ConjugateGradients(LinearMap matrix, double[] right, int steps)
    {
        double[] x = new double[right.Length], residual = [.. right], direction = [.. right], moved = new double[right.Length];
        double squared = Vectors.Dot(right, right), goal = Aim * Aim * squared;
        for (int step = 0; step < steps && squared > goal; step++)
        {
            matrix(direction, moved);
            double curvature = Vectors.Dot(direction, moved);
            if (!(curvature > Aim * Vectors.Dot(direction, direction)))
                return null;
            Vectors.Combine(1, x, squared / curvature, direction);
            Vectors.Combine(1, residual, -squared / curvature, moved);
            (double before, squared) = (squared, Vectors.Dot(residual, residual));
            Vectors.Combine(squared / before, direction, 1, residual);
        }
        return Checked(matrix, x, right);
    }

    /// <summary>Van der Vorst's BiCGSTAB: quick when the eigenvalues lie to one side of zero, as in any stable game.</summary>
    public static double[]? StabilizedBiconjugateGradients(LinearMap matrix, double[] right, int steps)
    {
        int size = right.Length;
        double[] x = new double[size], residual = [.. right], direction = [.. right], moved = new double[size], turned = new double[size];
        double overlap = Vectors.Dot(right, right), goal = Aim * Math.Sqrt(overlap);
        for (int step = 0; step < steps && Vectors.Norm(residual) > goal; step++)
        {
            matrix(direction, moved);
            double length = overlap / Vectors.Dot(right, moved);
            Vectors.Combine(1, x, length, direction);
            Vectors.Combine(1, residual, -length, moved);
            if (Vectors.Norm(residual) <= goal)
                break;
            matrix(residual, turned);
            double smoothing = Vectors.Dot(turned, residual) / Vectors.Dot(turned, turned);
            Vectors.Combine(1, x, smoothing, residual);
            Vectors.Combine(1, residual, -smoothing, turned);
            (double before, overlap) = (overlap, Vectors.Dot(right, residual));
            Vectors.Combine(1, direction, -smoothing, moved);
            Vectors.Combine(overlap / before * length / smoothing, direction, 1, residual);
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
        Vectors.Combine(1, residual, -1, right);
        return Vectors.Largest(residual) <= Accepted * Vectors.Largest(right) ? x : null;
    }
}
