using AgentsSim.Games.Guarantees;

namespace AgentsSim.Games.Tests;

public class WeakCouplingTests
{
    [Theory]
    [InlineData(0.3)]
    [InlineData(0.99)]
    [InlineData(0.9999)]
    [InlineData(1)]
    [InlineData(1.0001)]
    [InlineData(3)]
    public void It_is_proved_exactly_where_the_dense_radius_is_below_one(double radius)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            Network network = Matrices.Random(agents: 20, links: 45, seed, lowestWeight: -1);
            double[] gains = [.. Enumerable.Range(0, 20).Select(_ => Math.Pow(10, (3 * random.NextDouble()) - 1.5))];
            double dense = Matrices.Dense(network).MapIndexed((row, _, weight) => Math.Abs(weight) * gains[row]).Evd()
                .EigenValues.Max(value => value.Magnitude);
            var coupling = new WeakCoupling(network, [.. gains.Select(gain => gain * radius / dense)]);
            Assert.Equal(radius < 1, coupling.IsProved());
            Assert.Equal(radius < 1 ? 0 : radius, coupling.Excessive ?? 0, tolerance: 1e-6);
        }
    }

    [Fact]
    public void A_chain_has_radius_zero_however_strong_its_links()
    {
        const int Agents = 100_000;
        Network chain = Matrices.Of(Agents, Enumerable.Range(1, Agents - 1).Select(agent => (agent - 1, agent, 50.0)));
        Assert.True(new WeakCoupling(chain, [.. Enumerable.Repeat(1.0, Agents)]).IsProved());
    }

    [Theory]
    [InlineData(0.95, true)]
    [InlineData(1.05, false)]
    public void A_star_is_periodic_and_its_hub_far_exceeds_the_radius(double radius, bool isWeak)
    {
        const int Leaves = 10_000;
        Network star = Matrices.Of(
            Leaves + 1, Enumerable.Range(1, Leaves).SelectMany(leaf => new[] { (0, leaf, 1.0), (leaf, 0, 1.0) }));
        Assert.Equal(isWeak, new WeakCoupling(star, [.. Enumerable.Repeat(radius / Math.Sqrt(Leaves), Leaves + 1)]).IsProved());
    }
}
