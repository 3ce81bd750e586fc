using AgentsSim.Common;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace AgentsSim.Design;

/// <summary>
/// The paper's law. Sums run in the agents' order without fused operations, so every processor gives the same bits.
/// </summary>
internal sealed class PiController : IController
{
    private readonly ControllerDesign design;

    // The summed errors z, then the remembered rounds h.
    private readonly double[] state;

    public PiController(ControllerDesign design, double[]? savedState)
    {
        this.design = design;
        double[] initial = [.. design.Z0, .. design.Memory?.Initial ?? []];
        if (savedState is not null && savedState.Length != initial.Length)
        {
            throw new InputException(
                $"The saved state holds {savedState.Length} numbers, but this design's holds {initial.Length}. " +
                "Use the design that it was saved with.");
        }
        state = savedState is null ? initial : [.. savedState];
    }

    public double[] Intervene(ReadOnlySpan<double> actions)
    {
        int agents = design.Agents;
        if (actions.Length != agents)
            throw new InputException($"The design is for {agents} agents, but {actions.Length} actions were given.");

        Span<double> z = state.AsSpan(0, agents), past = state.AsSpan(agents);
        var u = new double[agents];
        AddProduct(u, design.Kx, actions);
        AddProduct(u, design.Kz, z);
        if (design.Memory is not null)
            AddProduct(u, design.Memory.Gain, past);

        double[] target = design.Target;
        Budget? budget = design.Budget;
        for (int n = 0; n < agents; n++)
        {
            z[n] = z[n] + target[n] - actions[n];
            if (budget is not null)
                u[n] = Math.Clamp(u[n], budget.Min[n], budget.Max[n]);
        }
        if (design.Memory is not null)
        {
            Remember(past[..(design.Memory.Actions * agents)], actions);
            Remember(past[(design.Memory.Actions * agents)..], u);
        }
        return u;
    }

    public double[] SaveState() => [.. state];

    private static void Remember(Span<double> rounds, ReadOnlySpan<double> newest)
    {
        if (rounds.IsEmpty)
            return;
        rounds[..^newest.Length].CopyTo(rounds[newest.Length..]);
        newest.CopyTo(rounds);
    }

    private static void AddProduct(double[] sum, Matrix<double> gain, ReadOnlySpan<double> values)
    {
        if (gain.Storage is DiagonalMatrixStorage<double> diagonal)
        {
            for (int n = 0; n < sum.Length; n++)
                sum[n] += diagonal.Data[n] * values[n];
            return;
        }
        double[] columns = gain.AsColumnMajorArray() ?? gain.ToColumnMajorArray();
        for (int m = 0; m < values.Length; m++)
        {
            ReadOnlySpan<double> column = columns.AsSpan(m * sum.Length, sum.Length);
            double value = values[m];
            for (int n = 0; n < column.Length; n++)
                sum[n] += column[n] * value;
        }
    }
}
