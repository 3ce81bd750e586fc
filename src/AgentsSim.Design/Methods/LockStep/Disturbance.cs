namespace AgentsSim.Design.Methods;

/// <summary>
/// An uncertainty as Petersen's lemma turns it, for a multiplier τ, into an H∞ problem: a round costs
/// ‖State·δ + Input·v‖² more, and X loses diag(Spread) in the rows of the next actions.
/// </summary>
internal sealed record Disturbance(Matrix<double> State, Matrix<double> Input, double[] Spread, double Multiplier)
{
    /// <summary>The disturbance for τ = 1.</summary>
    public static Disturbance Of(Plant plant, Uncertainty uncertainty)
    {
        MatrixView both = MatrixView.Identity(plant.States + plant.Agents);
        Matrix<double> exposure = uncertainty.Exposure(both.RowRange(0, plant.States), both.RowRange(plant.States, plant.Agents));
        MatrixView columns = exposure;
        return new(
            columns.ColumnRange(0, plant.States).ToMatrix(),
            columns.ColumnRange(plant.States, plant.Agents).ToMatrix(), uncertainty.Spread, 1);
    }

    /// <summary>The same at the τ at which its two effects are equally large, for an X near the identity.</summary>
    public Disturbance Balanced() => At(Multiplier * Math.Sqrt(Vectors.SquaredColumnNorms(State).Sum() / Spread.Sum()));

    public Disturbance At(double multiplier)
    {
        double ratio = multiplier / Multiplier, root = 1 / Math.Sqrt(ratio);
        return new(Matrices.Scaled(State, root), Matrices.Scaled(Input, root), Vectors.Scaled(Spread, ratio), multiplier);
    }
}
