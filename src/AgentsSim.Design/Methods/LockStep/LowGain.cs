namespace AgentsSim.Design.Methods;

/// <summary>An ellipsoid X = P⁻¹, and a gain H so low that v = −Hδ shrinks it by little more than the decay rate.</summary>
/// <param name="P">The solution of the Riccati equation.</param>
/// <param name="X">Its inverse.</param>
/// <param name="Gain">H.</param>
/// <param name="RiccatiGain">The equation's own gain, which is up to twice H.</param>
/// <param name="InputScale">The L of the input weight that gave them.</param>
internal sealed record LowGain(
    Matrix<double> P, Matrix<double> X, Matrix<double> Gain, Matrix<double> RiccatiGain, MatrixView InputScale)
{
    /// <summary>
    /// Solves the Riccati equation with state weight εI and input weight (LLᵀ)⁻¹, for L = <paramref name="inputScale"/>. Null if
    /// it has no stabilizing solution.
    /// </summary>
    public static LowGain? Of(
        Plant plant, Disturbance? disturbance, MatrixView inputScale, double epsilon, double decay, CancellationToken cancel)
    {
        // In the inputs L⁻¹v the weight is the identity.
        Plant rescaled = plant with { B = Dense.Multiply(plant.B, inputScale) };
        Disturbance? felt = disturbance is null
            ? null
            : disturbance with { Input = Dense.Multiply(disturbance.Input, inputScale) };
        if (Riccati(rescaled, felt, epsilon, decay, cancel) is not { } p || CholeskyFactor.Of(p)?.Inverse() is not { } x)
            return null;
        if (RoundCost.Of(rescaled, felt, x) is not { } cost
            || CholeskyFactor.Of(Matrices.Shifted(cost.Curvature, 4)) is not { } pade)
            return null;

        // With T the curvature, the Riccati gain (I + T)⁻¹·Slope contracts by its own cost more than is asked. Dividing by
        // I + T + √(I + T) instead would use that up exactly; 3I − 8(4I + T)⁻¹ is a lower bound on the root.
        Matrix<double> optimal = Matrices.Shifted(cost.Curvature, 1);
        Matrix<double> lazy = Matrices.Sum(Matrices.Shifted(optimal, 3), pade.Inverse(), -8);
        return CholeskyFactor.Of(lazy)?.Solve(cost.Slope) is { } low && CholeskyFactor.Of(optimal)?.Solve(cost.Slope) is { } full
            ? new(p, x, Dense.Multiply(inputScale, low), Dense.Multiply(inputScale, full), inputScale)
            : null;
    }

    private static Matrix<double>? Riccati(
        Plant plant, Disturbance? disturbance, double epsilon, double decay, CancellationToken cancel)
    {
        if (CascadeEquations.Suit(plant, disturbance))
            return CascadeEquations.Riccati(plant, epsilon, decay, cancel);
        MatrixView a = plant.A, reach = plant.B.T(), weight = MatrixView.Identity(plant.States, epsilon);
        if (disturbance is not null)
        {
            // Completing the square in v removes the cross term of the disturbance's cost.
            if (CholeskyFactor.Of(Matrices.Shifted(Dense.Gram(disturbance.Input), 1)) is not { } input)
                return null;
            MatrixView cross = Dense.SolveLower(input.Lower, Dense.Times(disturbance.Input.T(), disturbance.State));
            reach = Dense.SolveLower(input.Lower, reach);
            a = Matrices.Sum(a, Dense.Times(reach.T, cross), -1);
            weight = Matrices.Sum(Matrices.Sum(weight, Dense.Gram(disturbance.State)), Dense.Gram(cross), -1);
        }
        Matrix<double> control = Dense.Gram(reach);
        Matrices.AddToDiagonal(control, disturbance?.Spread ?? [], -1);
        return MatrixEquations.RiccatiCost(
            Matrices.Scaled(a, 1 / decay), control, Matrices.Scaled(weight, 1 / (decay * decay)), cancel);
    }
}
