namespace AgentsSim.Design.Identification;

/// <summary>
/// The plants that a log leaves possible. Agent n's row of [A B] may differ from the fitted one by any Δ with
/// ‖Factor·Δᵀ‖ ≤ Radii[n]. Factor is the triangular factor of the regressors: the leading states, then the inputs.
/// </summary>
internal sealed record Uncertainty(MatrixView Factor, double[] Radii)
{
    public int States => Factor.Rows - Radii.Length;

    /// <summary>The diagonal Q with Δ·FactorᵀFactor·Δᵀ ⪯ Q for all rows together; by default that of Cauchy–Schwarz.</summary>
    public double[] Spread { get; init; } = Vectors.Of(Radii.Length, n => Radii.Length * Radii[n] * Radii[n]);

    /// <summary>Factor⁻ᵀ[states; inputs]: how strongly each column's state and input feel an error of the fit.</summary>
    /// <remarks>The states may have fewer columns than the inputs; the others are zero.</remarks>
    public Matrix<double> Exposure(MatrixView states, MatrixView inputs)
    {
        MatrixView stacked = MatrixView.Zeros(Factor.Rows, inputs.Columns);
        states.RowRange(0, States).CopyTo(stacked.Block(0, States, 0, states.Columns));
        inputs.CopyTo(stacked.RowRange(States, Radii.Length));
        return Dense.SolveLowerInPlace(Factor.T, stacked);
    }
}
