using AgentsSim.Games.Eigenvalues;

namespace AgentsSim.Games;

/// <summary>
/// A spectral radius. It is not <c>Accurate</c> when the leading eigenvalues of a large network lie so close together
/// that the iteration reached its limit of effort; the value is then the best estimate.
/// </summary>
public readonly record struct RadiusEstimate(double Value, bool Accurate);

/// <summary>The largest size of an eigenvalue of diag(rowScale) · P, in memory linear in the links.</summary>
public static class SpectralRadius
{
    public static double Of(Network network, double[]? rowScale = null) => Estimate(network, rowScale).Value;

    /// <summary>The eigenvalues of a matrix are those of its strongly connected blocks, so each is taken alone.</summary>
    public static RadiusEstimate Estimate(Network network, double[]? rowScale = null)
    {
        int[] roots = StrongComponents.Roots(network), scratch = new int[network.Agents], sizes = new int[network.Agents];
        Array.Fill(scratch, -1);
        Network matrix = Balancing.Balanced(rowScale is null ? network : network.WithRowsScaled(rowScale), roots);
        foreach (int root in roots)
            sizes[root]++;
        var radius = new RadiusEstimate(0, Accurate: true);
        for (int root = 0; root < roots.Length; root++)
        {
            if (sizes[root] < 2)
                continue;
            var block = new CyclicBlock(matrix, roots, root, scratch);
            if (!double.IsFinite(block.Bound))
                return new(double.PositiveInfinity, Accurate: false);
            if (block.Bound <= radius.Value)
                continue;
            RadiusEstimate found = Arnoldi.RadiusOf(block);
            radius = new(Math.Max(radius.Value, found.Value), radius.Accurate && found.Accurate);
        }
        return radius;
    }
}
