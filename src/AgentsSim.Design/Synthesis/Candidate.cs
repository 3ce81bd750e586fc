using AgentsSim.Design.Certificates;
using AgentsSim.Design.Data;
using AgentsSim.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Synthesis;

/// <summary>Gains and the matrices that should prove them, not yet checked.</summary>
internal sealed record Candidate(DesignMethod Method, double Decay, Matrix<double> K, Matrix<double> X)
{
    // Keeps strict inequalities strict for a checker that rounds differently.
    private const double Inside = 1 - 1e-6;

    public Matrix<double>? Z { get; init; }
    public double[]? S { get; init; }
    public double[]? Rho { get; init; }
    public double? Eta { get; init; }
    public double? Multiplier { get; init; }

    /// <summary>
    /// Completes Theorem 2 from an X that the gain −H contracts, and scales the region until it touches the budget.
    /// Null if X is too flat for floating point.
    /// </summary>
    public static Candidate? WithinBudget(
        DesignMethod method, double decay, Plant plant, Disturbance? disturbance, MatrixView x, MatrixView lowGain, double[] rho)
    {
        Matrix<double> z = Dense.Multiply(lowGain, x);
        if (SectorGains.Complete(plant, x, z, disturbance) is not { } gains
            || Rounding.FactorBelow(x.Copy(), 2 * Rounding.OfFactoring(x.Rows)) is not { } region)
        {
            return null;
        }
        double[] reach = Vectors.SquaredColumnNorms(Dense.SolveLower(region.Lower, z.T()));
        double scale = Inside * Vectors.Of(rho.Length, n => rho[n] * rho[n] / reach[n]).Min();
        return new(method, decay, gains.K, Matrices.Scaled(x, scale))
        {
            Z = Matrices.Scaled(z, scale),
            S = Vectors.Scaled(gains.S, scale),
            Rho = rho,
            Eta = Inside * scale / Spectrum.Greatest(region.Inverse()),
            Multiplier = scale * disturbance?.Multiplier,
        };
    }
}
