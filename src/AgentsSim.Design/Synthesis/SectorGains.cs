using AgentsSim.Design.Data;
using AgentsSim.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Synthesis;

/// <summary>The gain K and the diagonal S that complete Theorem 2.</summary>
internal sealed record SectorGains(Matrix<double> K, double[] S)
{
    // The share of the steepest descent to take; anything below 2 is certified. At 1 the stiffest mode is deadbeat, which
    // breaks down when agents revise at random or messages are lost.
    private const double Boldness = 0.7;

    /// <summary>
    /// Given that the low gain −H = −ZX⁻¹ contracts δᵀX⁻¹δ, adds a step down that function's gradient, agent by agent.
    /// However much of its step saturation cuts off, no agent then makes things worse. Null if X is not positive definite.
    /// </summary>
    public static SectorGains? Complete(Plant plant, MatrixView x, MatrixView z, Disturbance? disturbance = null)
    {
        if (CholeskyFactor.Of(x) is not { } region || RoundCost.Of(plant, disturbance, x) is not { } cost)
            return null;
        MatrixView low = region.Solve(z.T).T();
        double[] curvatures = Vectors.Diagonal(cost.Curvature), units = Vectors.Of(plant.Agents, n => 1 / Math.Sqrt(curvatures[n]));
        double stiffest = Spectrum.Greatest(Matrices.Scaled(cost.Curvature, units, units));
        double[] s = Vectors.Of(plant.Agents, n => Boldness / (stiffest * curvatures[n]));

        Matrix<double> gradient = Matrices.Sum(cost.Slope, Dense.Times(cost.Curvature, low), -1);
        return new(Matrices.Scaled(Matrices.Sum(low, Matrices.Scaled(gradient, s, null)), -1), s);
    }
}
