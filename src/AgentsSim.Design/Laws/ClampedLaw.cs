using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
        double[] gains = Gains;
        double[] u = GC.AllocateUninitializedArray<double>(gains.Length);
        int done = u.Length < Entrywise.FewestEntries ? 0 : InterveneInLanes(gains, actions, state, target, budget, u);
        for (int n = done; n < u.Length; n++)
        {
            double gain = gains[n];
            double wanted = gain * (state[n] - actions[n]);
            u[n] = budget is null ? wanted : Math.Clamp(wanted, budget.Min[n], budget.Max[n]);
            state[n] = target[n] + (u[n] == wanted ? state[n] - actions[n] : u[n] / gain);
        }
        return u;
    }

    // The same operations, for as many agents as fill whole vectors. Returns their number.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int InterveneInLanes(
        double[] gains, ReadOnlySpan<double> actions, Span<double> state, double[] target, Budget? budget, double[] issued)
    {
        ReadOnlySpan<Vector256<double>> gs = Entrywise.Vectors(gains), xs = Entrywise.Vectors(actions);
        ReadOnlySpan<Vector256<double>> targets = Entrywise.Vectors(target);
        ReadOnlySpan<Vector256<double>> mins = Entrywise.Vectors(budget?.Min), maxes = Entrywise.Vectors(budget?.Max);
        Span<Vector256<double>> zs = Entrywise.Writable(state), us = Entrywise.Writable(issued);
        for (int i = 0; i < us.Length; i++)
        {
            Vector256<double> summed = zs[i] - xs[i];
            Vector256<double> wanted = gs[i] * summed;
            Vector256<double> u = budget is null ? wanted : Entrywise.Clamp(wanted, mins[i], maxes[i]);
            if (u != wanted)
                summed = Vector256.ConditionalSelect(Vector256.Equals(u, wanted), summed, u / gs[i]);
            us[i] = u;
            zs[i] = targets[i] + summed;
        }
        return us.Length * Vector256<double>.Count;
    }
}
