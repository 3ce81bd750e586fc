namespace AgentsSim.Design.Methods;

/// <summary>How the next round's δᵀX⁻¹δ depends on the input v, at its worst: by vᵀ·Curvature·v + 2vᵀ·Slope·δ.</summary>
internal sealed record RoundCost(Matrix<double> Curvature, Matrix<double> Slope)
{
    /// <summary>Null if the disturbance alone is larger than X.</summary>
    public static RoundCost? Of(Plant plant, Disturbance? disturbance, MatrixView x)
    {
        MatrixView left = x.Copy();
        Matrices.AddToDiagonal(left, disturbance?.Spread ?? [], -1);
        if (CholeskyFactor.InPlace(left)?.Solve(plant.B) is not { } weighted)
            return null;
        var cost = new RoundCost(Dense.SymmetricProduct(weighted.T(), plant.B), Dense.Multiply(weighted.T(), plant.A));
        if (disturbance is null)
            return cost;
        Dense.MultiplyAdd(cost.Slope, 1, disturbance.Input.T(), disturbance.State);
        return cost with { Curvature = Matrices.Sum(cost.Curvature, Dense.Gram(disturbance.Input)) };
    }
}
