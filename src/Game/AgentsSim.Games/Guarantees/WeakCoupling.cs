using AgentsSim.Games.Eigenvalues;

namespace AgentsSim.Games.Guarantees;

/// <summary>
/// Whether the spectral radius of M = diag(gains)·|P| is below 1. A yes is proved, by a positive vector y with My &lt; y: that
/// is the bound of Collatz and Wielandt. An estimate serves only to say no.
/// </summary>
internal sealed class WeakCoupling(Network network, double[] gains)
{
    private const int SweepsBeforeEstimate = 30;
    private const int MostSweeps = 100_000;
    private const double MostLinksVisited = 2e9;

    // Adding this share of y to My keeps the iteration from cycling where the network is periodic.
    private const double Shift = 0.5;

    // Any positive y will do, and this keeps it far from underflow.
    private const double LeastWeight = 1e-200;

    // A row's sum has no more terms than there are agents, and they have one sign. This leaves room for its rounding errors.
    private readonly double limit = 1 - 1e-9 - (network.Agents * Math.ScaleB(1, -52));
    private readonly double[] weights = [.. Enumerable.Repeat(1.0, network.Agents)];
    private readonly double[] image = new double[network.Agents];
    private int[]? roots;

    /// <summary>The radius, if it is estimated not to be below 1.</summary>
    public double? Excessive => Estimate >= limit ? Estimate : null;

    private double Estimate
    {
        get
        {
            if (double.IsNaN(field))
                field = SpectralRadius.Of(network with { Weights = Array.ConvertAll(network.Weights, Math.Abs) }, gains);
            return field;
        }
    } = double.NaN;

    public bool IsProved()
    {
        if (Contracts())
            return true;

        // The eigenvalues are those of the strongly connected blocks, so the links between blocks are left out from here on.
        roots = StrongComponents.Roots(network);
        int sweeps = (int)Math.Clamp(MostLinksVisited / (network.Links + network.Agents), SweepsBeforeEstimate, MostSweeps);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            if (Contracts())
                return true;
            if (sweep == SweepsBeforeEstimate && Excessive is not null)
                return false;
            TakePowerStep(roots);
        }
        return false;
    }

    private bool Contracts()
    {
        bool contracts = true;
        for (int agent = 0; agent < weights.Length; agent++)
        {
            double sum = 0;
            for (int link = network.RowStarts[agent]; link < network.RowStarts[agent + 1]; link++)
            {
                int source = network.Sources[link];
                if (roots is null || roots[source] == roots[agent])
                    sum += gains[agent] * Math.Abs(network.Weights[link]) * weights[source];
            }
            image[agent] = sum;
            contracts &= sum < limit * weights[agent];
        }
        return contracts;
    }

    // Each block's largest weight becomes 1.
    private void TakePowerStep(int[] blocks)
    {
        for (int agent = 0; agent < weights.Length; agent++)
            weights[agent] = image[agent] + (Shift * weights[agent]);
        double[] largest = image;
        Array.Clear(largest);
        for (int agent = 0; agent < weights.Length; agent++)
            largest[blocks[agent]] = Math.Max(largest[blocks[agent]], weights[agent]);
        for (int agent = 0; agent < weights.Length; agent++)
            weights[agent] = Math.Max(LeastWeight, weights[agent] / largest[blocks[agent]]);
    }
}
