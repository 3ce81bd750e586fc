using AgentsSim.Design.Data;
using AgentsSim.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Synthesis;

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
        return new(columns.ColumnRange(0, plant.States).ToMatrix(), columns.ColumnRange(plant.States, plant.Agents).ToMatrix(), uncertainty.Spread, 1);
    }

    /// <summary>The τ at which the two effects are equally large, for an X near the identity, and their size there.</summary>
    public (double Multiplier, double Size) Balance()
    {
        double cost = Vectors.SquaredColumnNorms(State).Sum() / Spread.Length, spread = Spread.Average();
        return (Multiplier * Math.Sqrt(cost / spread), Math.Sqrt(cost * spread));
    }

    public Disturbance At(double multiplier)
    {
        double ratio = multiplier / Multiplier, root = 1 / Math.Sqrt(ratio);
        return new(Matrices.Scaled(State, root), Matrices.Scaled(Input, root), Vectors.Scaled(Spread, ratio), multiplier);
    }
}
