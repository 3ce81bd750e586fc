using MathNet.Numerics.LinearAlgebra.Storage;

namespace AgentsSim.Design.Laws;

/// <summary>
/// An integrator for each agent that stops at the budget: u(k) = sat(u(k − 1) + g·(x* − x(k))), with Kz = −Kx = diag(g).
/// Its state is z = x* + u(k − 1)/g, so that away from the limits it is the paper's law.
/// </summary>
internal sealed record ClampedLaw(Matrix<double> Kx, Matrix<double> Kz, double[] Z0) : IControlLaw
{
    /// <summary>Not to be written to.</summary>
    public double[] Gains => Kz.Storage is DiagonalMatrixStorage<double> diagonal ? diagonal.Data : Kz.Diagonal().ToArray();

    /// <summary>The law that goes on from the interventions <paramref name="held"/>.</summary>
    public static ClampedLaw Of(double[] gains, double[] held, double[] target) => new(
        Matrix<double>.Build.Diagonal(Vectors.Scaled(gains, -1)),
        Matrix<double>.Build.Diagonal(gains),
        Vectors.Of(gains.Length, n => target[n] + (held[n] / gains[n])));

    public static ClampedLaw Load(PiLaw stored, ArrayFolder arrays)
    {
        bool IsDiagonal(Matrix<double> gain) =>
            gain.EnumerateIndexed(Zeros.AllowSkip).All(at => at.Item1 == at.Item2 || at.Item3 == 0);
        return stored.Memory is null && IsDiagonal(stored.Kx) && IsDiagonal(stored.Kz)
            && stored.Kx.Diagonal().Equals(-stored.Kz.Diagonal())
            ? new(stored.Kx, stored.Kz, stored.Z0)
            : throw arrays.Damaged("a clamped law has no memory, a diagonal kz, and kx = -kz");
    }

    // An earlier release would steer by it without the clamp.
    public StoredDesign Store(StoredDesign stored, ArrayFolder arrays) => stored with { FormatVersion = 2, Clamped = true };

    public double[] Intervene(ReadOnlySpan<double> actions, Span<double> state, double[] target, Budget? budget)
    {
        double[] gains = Gains, u = new double[gains.Length];
        for (int n = 0; n < u.Length; n++)
        {
            double gain = gains[n], wanted = gain * (state[n] - actions[n]);
            u[n] = budget is null ? wanted : Math.Clamp(wanted, budget.Min[n], budget.Max[n]);
            state[n] = target[n] + (u[n] == wanted ? state[n] - actions[n] : u[n] / gain);
        }
        return u;
    }
}
