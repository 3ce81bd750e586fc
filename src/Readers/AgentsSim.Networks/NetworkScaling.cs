using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Games;

namespace AgentsSim.Networks;

public static class NetworkScaling
{
    /// <summary>Signs are kept, and an agent that no link reaches stays so.</summary>
    public static Network Normalize(Network network, Normalization how)
    {
        if (how == Normalization.None)
            return network;
        double[] weights = [.. network.Weights];
        if (how == Normalization.Max)
            Divide(weights, Spans.Largest(weights));
        for (int agent = 0; how == Normalization.Rows && agent < network.Agents; agent++)
        {
            Span<double> row = weights.AsSpan(network.RowStarts[agent]..network.RowStarts[agent + 1]);
            if (double.IsInfinity(Total(row)))
                Divide(row, Spans.Largest(row));
            Divide(row, Total(row));
        }
        return network with { Weights = weights };
    }

    private static double Total(ReadOnlySpan<double> weights)
    {
        double total = 0;
        foreach (double weight in weights)
            total += Math.Abs(weight);
        return total;
    }

    private static void Divide(Span<double> weights, double by)
    {
        foreach (ref double weight in weights)
            weight /= by;
    }
}
