using AgentsSim.Core;
using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Games.Generators;

namespace AgentsSim.Games.Tests;

public class SpectralRadiusTests
{
    [Theory]
    [InlineData(2, 4, 0.1)]
    [InlineData(7, 20, -1)]
    [InlineData(40, 70, 0.1)]
    [InlineData(40, 70, -1)]
    [InlineData(120, 500, 0.1)]
    [InlineData(120, 500, -1)]
    public void It_agrees_with_the_dense_eigenvalues(int agents, int links, double lowestWeight)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            Network network = Matrices.Random(agents, links, seed, lowestWeight);
            double[] scale = [.. Enumerable.Range(0, agents).Select(agent => -1 - (agent % 4 * 0.3))];
            double expected = Matrices.Dense(network).MapIndexed((row, _, weight) => weight * scale[row]).Evd()
                .EigenValues.Max(value => value.Magnitude);
            RadiusEstimate found = SpectralRadius.Estimate(network, scale);
            Assert.True(found.Accurate);
            Assert.Equal(expected, found.Value, 1e-8);
        }
    }

    [Fact]
    public void A_long_directed_cycle_gives_the_geometric_mean_of_its_weights()
    {
        const int Agents = 100_000;
        Network cycle =
            Matrices.Of(Agents, Enumerable.Range(0, Agents).Select(n => (n, (n + 1) % Agents, n < Agents / 2 ? 900.0 : -4)));
        Assert.Equal(60, SpectralRadius.Of(cycle), 1e-9);
    }

    [Fact]
    public void A_large_network_has_the_same_exact_radius_on_any_number_of_threads()
    {
        // Every column sums to 6, so 6 is the radius, although the rows differ.
        const int Agents = 40_000;
        var builder = new NetworkBuilder();
        for (int link = 0; link < 6 * Agents; link++)
            builder.Add(link / 6, ((link / 6) + 1 + new RandomKey(1).Below(Agents - 1, link)) % Agents);
        Network network = builder.Build(new NumberedNames(Agents));
        RadiusEstimate alone = default, shared = default;
        Workers.With(1, () => alone = SpectralRadius.Estimate(network));
        Workers.With(4, () => shared = SpectralRadius.Estimate(network));
        Assert.True(alone.Accurate);
        Assert.Equal(6, alone.Value, tolerance: 1e-9);
        Assert.Equal(alone, shared);
    }

    [Fact]
    public void A_network_without_cycles_has_radius_zero() =>
        Assert.Equal(0, SpectralRadius.Of(Matrices.Of(100_000, Enumerable.Range(1, 99_999).Select(n => (n, n - 1, 5.0)))));

    [Theory]
    [InlineData(400, 1)]
    [InlineData(50, 30)]
    public void A_grid_has_its_known_radius(int rows, int columns)
    {
        Network grid =
            new NetworkRecipe(NetworkKind.Grid, rows * columns) { Columns = columns }.Generate(new RandomKey(1), _ => 1);
        Assert.Equal(2 * (Math.Cos(Math.PI / (rows + 1)) + Math.Cos(Math.PI / (columns + 1))), SpectralRadius.Of(grid), 1e-9);
    }

    [Fact]
    public void A_chain_that_is_stronger_one_way_is_not_misjudged()
    {
        // So far from normal that rounding alone moves its computed eigenvalues out to 1.25.
        Network chain = Matrices.Of(300, Enumerable.Range(1, 299).SelectMany(n => new[] { (n, n - 1, 1.0), (n - 1, n, 0.25) }));
        Assert.Equal(Math.Cos(Math.PI / 301), SpectralRadius.Of(chain), 1e-9);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_size_of_the_weights_does_not_matter(double weight) =>
        Assert.Equal(
            3, SpectralRadius.Of(new NetworkRecipe(NetworkKind.Star, 10).Generate(new RandomKey(1), _ => weight)) / weight,
            1e-12);
}
