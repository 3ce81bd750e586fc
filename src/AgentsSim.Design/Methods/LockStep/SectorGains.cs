namespace AgentsSim.Design.Methods;

/// <summary>The gain K and the diagonal S that complete Theorem 2.</summary>
internal sealed record SectorGains(Matrix<double> K, double[] S)
{
    // Shares of the steepest descent; anything below 2 is certified. A gentle loop survives rounds in which only a fifth of
    // the agents revise. A bold one, whose stiffest mode is deadbeat, recovers from far more starts outside its region.
    public const double Gentle = 0.1, Bold = 1;

    /// <summary>
    /// Given that the low gain −H = −ZX⁻¹ contracts δᵀX⁻¹δ, adds a step down that function's gradient, agent by agent.
    /// However much of its step saturation cuts off, no agent then makes things worse. Null if X is not positive definite.
    /// </summary>
    public static SectorGains? Complete(Plant plant, MatrixView x, MatrixView z, Disturbance? disturbance, double boldness)
    {
        if (CholeskyFactor.Of(x) is not { } region || RoundCost.Of(plant, disturbance, x) is not { } cost)
            return null;
        MatrixView low = region.Solve(z.T).T();
        double[] curvatures = Vectors.Diagonal(cost.Curvature);
        double[] units = Vectors.Of(plant.Agents, n => 1 / Math.Sqrt(curvatures[n]));
        double stiffest = Spectrum.Greatest(Matrices.Scaled(cost.Curvature, units, units));
        double[] s = Vectors.Of(plant.Agents, n => boldness / (stiffest * curvatures[n]));

        Matrix<double> gradient = Matrices.Sum(cost.Slope, Dense.Times(cost.Curvature, low), -1);
        return new(Matrices.Scaled(Matrices.Sum(low, Matrices.Scaled(gradient, s, null)), -1), s);
    }
}
