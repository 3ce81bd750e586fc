using MathNet.Numerics.LinearAlgebra.Storage;

namespace AgentsSim.Design.Laws;

/// <summary>
/// The paper's law. Sums run in the agents' order without fused operations, so every processor gives the same bits.
/// </summary>
internal sealed record PiLaw(Matrix<double> Kx, Matrix<double> Kz, double[] Z0, ControllerMemory? Memory = null) : IControlLaw
{
    public static PiLaw Load(StoredDesign stored, ArrayFolder arrays, int agents) => new(
        arrays.Gain("kx", stored.Kx, agents), arrays.Gain("kz", stored.Kz, agents), arrays.Vector("z0", stored.Z0, agents),
        stored.Memory is { } memory ? Load(memory, arrays, agents) : null);

    public StoredDesign Store(StoredDesign stored, ArrayFolder arrays) => Memory is null ? stored : stored with
    {
        Memory = new(
            Memory.Actions, Memory.Interventions, arrays.Put("memory_gain", Memory.Gain),
            arrays.Put("memory_initial", Memory.Initial)),
    };

    public double[] Intervene(ReadOnlySpan<double> actions, Span<double> state, double[] target, Budget? budget)
    {
        int agents = target.Length;
        Span<double> z = state[..agents], past = state[agents..];
        var u = new double[agents];
        AddProduct(u, Kx, actions);
        AddProduct(u, Kz, z);
        if (Memory is not null)
            AddProduct(u, Memory.Gain, past);
        for (int n = 0; n < agents; n++)
        {
            z[n] = z[n] + target[n] - actions[n];
            if (budget is not null)
                u[n] = Math.Clamp(u[n], budget.Min[n], budget.Max[n]);
        }
        if (Memory is not null)
        {
            Remember(past[..(Memory.Actions * agents)], actions);
            Remember(past[(Memory.Actions * agents)..], u);
        }
        return u;
    }

    private static ControllerMemory Load(StoredMemory stored, ArrayFolder arrays, int agents)
    {
        if (stored.Actions < 0 || stored.Interventions < 0)
            throw arrays.Damaged("the memory cannot hold a negative number of rounds");
        long size = ((long)stored.Actions + stored.Interventions) * agents;
        return new(
            stored.Actions, stored.Interventions, arrays.Matrix("the memory's gain", stored.Gain, agents, size),
            arrays.Vector("the memory's initial state", stored.Initial, size));
    }

    private static void Remember(Span<double> rounds, ReadOnlySpan<double> newest)
    {
        if (rounds.IsEmpty)
            return;
        rounds[..^newest.Length].CopyTo(rounds[newest.Length..]);
        newest.CopyTo(rounds);
    }

    private static void AddProduct(double[] sum, Matrix<double> gain, ReadOnlySpan<double> values)
    {
        if (gain.Storage is SparseCompressedRowMatrixStorage<double>)
        {
            CompressedRows.Of(gain).AddProduct(sum, values);
            return;
        }
        if (gain.Storage is DiagonalMatrixStorage<double> diagonal)
        {
            for (int n = 0; n < sum.Length; n++)
                sum[n] += diagonal.Data[n] * values[n];
            return;
        }
        MatrixView dense = gain;
        for (int m = 0; m < values.Length; m++)
            Spans.AddUnfused(sum, values[m], dense.Column(m));
    }
}
