namespace AgentsSim.Core.Numerics;

/// <summary>The stabilizing solution Π of a Riccati equation, and the gain K for which A + BK is stable.</summary>
public sealed record RiccatiSolution(Matrix<double> Cost, Matrix<double> Gain);

/// <summary>The discrete-time Lyapunov and Riccati equations, by doubling: step k sums 2ᵏ rounds.</summary>
public static class MatrixEquations
{
    // More than 2⁴⁵ rounds mean a pole that rounding cannot tell from the unit circle.
    private const int MostDoublings = 45;

    // What is left to add is of the order of this number squared.
    private const double Vanished = 1e-9;

    /// <summary>The X with X = AXAᵀ + Q, for a symmetric Q. Null if A is not stable.</summary>
    public static Matrix<double>? Lyapunov(MatrixView a, MatrixView q, CancellationToken cancel = default)
    {
        MatrixView power = a.Copy(), x = q.Copy(), spare = MatrixView.Zeros(a.Rows, a.Rows);
        for (int step = 0; step < MostDoublings && double.IsFinite(Spans.Largest(x.Data)); step++)
        {
            cancel.ThrowIfCancellationRequested();
            if (Spans.Norm(power.Data) < Vanished)
                return x.AsMatrix();
            AddSymmetric(x, ProductIn(spare, power, x), power.T);
            (power, spare) = (ProductIn(spare, power, power), power);
        }
        return null;
    }

    /// <summary>The X with X = AXBᵀ + Q. Null unless the product of the spectral radii of A and B is below 1.</summary>
    public static Matrix<double>? Stein(MatrixView a, MatrixView b, MatrixView q)
    {
        MatrixView left = a.Copy(), right = b.Copy(), x = q.Copy();
        for (int step = 0; step < MostDoublings && double.IsFinite(Spans.Largest(x.Data)); step++)
        {
            if (Spans.Norm(left.Data) * Spans.Norm(right.Data) < Vanished * Vanished)
                return x.AsMatrix();
            Product.Add(x, 1, Dense.Times(left, x), right.T);
            (left, right) = (Dense.Times(left, left), Dense.Times(right, right));
        }
        return null;
    }

    /// <summary>
    /// Solves Π = AᵀΠA − AᵀΠB(R + BᵀΠB)⁻¹BᵀΠA + Q for Q ⪰ 0 and R ≻ 0. Null if no gain stabilizes A, or if Q does not see
    /// one of its unstable modes.
    /// </summary>
    public static RiccatiSolution? Riccati(
        MatrixView a, MatrixView b, MatrixView q, MatrixView r, CancellationToken cancel = default)
    {
        if (CholeskyFactor.Of(r) is not { } inputWeight)
            return null;
        Matrix<double> reach = Dense.Gram(Dense.SolveLower(inputWeight.Lower, b.T));
        return RiccatiCost(a, reach, q, cancel) is { } cost ? WithGain(a, b, r, cost) : null;
    }

    /// <summary>
    /// The stabilizing Π = AᵀΠ(I + GΠ)⁻¹A + Q, or null. G is BR⁻¹Bᵀ, and may be indefinite; then so may Π, so check it.
    /// </summary>
    public static Matrix<double>? RiccatiCost(MatrixView a, MatrixView g, MatrixView q, CancellationToken cancel = default)
    {
        MatrixView power = a.Copy(), cost = q.Copy(), reach = g.Copy();

        // The steps share their work space: fresh memory for a large matrix costs a good part of a product.
        MatrixView Space() => MatrixView.Zeros(a.Rows, a.Rows);
        MatrixView coupling = Space(), solved = Space(), next = Space(), spare = Space(), identity = MatrixView.Identity(a.Rows);
        for (int step = 0; step < MostDoublings; step++)
        {
            cancel.ThrowIfCancellationRequested();
            if (Spans.Norm(power.Data) < Vanished)
                return cost.AsMatrix();
            identity.CopyTo(coupling);
            Product.Add(coupling, 1, reach, cost);
            if (LuFactor.InPlace(coupling) is not { } lu)
                return null;
            power.CopyTo(solved);
            MatrixView closed = lu.SolveInPlace(solved);
            AddSymmetric(cost, power.T, ProductIn(spare, cost, closed));
            if (Spans.Norm(ProductIn(next, power, closed).Data) >= Vanished)
            {
                reach.CopyTo(solved);
                AddSymmetric(reach, ProductIn(spare, power, lu.SolveInPlace(solved)), power.T);
            }
            (power, next) = (next, power);
        }
        return null;
    }

    private static MatrixView ProductIn(MatrixView space, MatrixView a, MatrixView b)
    {
        Array.Clear(space.Data);
        Product.Add(space, 1, a, b);
        return space;
    }

    private static RiccatiSolution? WithGain(MatrixView a, MatrixView b, MatrixView r, MatrixView cost)
    {
        MatrixView weighted = Dense.Times(b.T, cost), curvature = r.Copy();
        AddSymmetric(curvature, weighted, b);
        return CholeskyFactor.Of(curvature) is { } factor
            ? new(cost.AsMatrix(), factor.SolveInPlace(Dense.Times(weighted, a, -1)).AsMatrix())
            : null;
    }

    private static void AddSymmetric(MatrixView sum, MatrixView left, MatrixView right)
    {
        Product.AddLower(sum, 1, left, right);
        Dense.MirrorLower(sum);
    }
}
