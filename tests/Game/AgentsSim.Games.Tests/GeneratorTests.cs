using AgentsSim.Core;
using AgentsSim.Games.Generators;
using CsCheck;

namespace AgentsSim.Games.Tests;

public class GeneratorTests
{
    private static int[] Degrees(NetworkRecipe recipe, ulong key = 1)
    {
        Network network = recipe.Generate(new RandomKey(key), _ => 1);
        return [.. Enumerable.Range(0, network.Agents).Select(agent => network.SourcesOf(agent).Length)];
    }

    [Fact]
    public void Every_small_graph_is_simple_and_has_the_links_that_its_kind_promises()
    {
        foreach (NetworkKind kind in Enum.GetValues<NetworkKind>())
        {
            for (int agents = 1; agents <= 14; agents++)
            {
                for (int degree = 1; degree <= agents; degree++)
                {
                    var recipe = new NetworkRecipe(kind, agents) { Degree = degree, Rewire = 0.7 };
                    if (recipe.DegreeRequirement is not null)
                        continue;
                    Pair[] pairs = [.. recipe.Pairs(new RandomKey((ulong)degree))];
                    Assert.All(pairs, pair => Assert.True(pair.Low >= 0 && pair.Low < pair.High && pair.High < agents));
                    Assert.Equal(pairs.Length, pairs.Distinct().Count());
                    if (kind is NetworkKind.Ring or NetworkKind.RandomRegular or NetworkKind.SmallWorld && agents > 2)
                        Assert.Equal(agents * degree / 2, pairs.Length);
                }
            }
        }
    }

    [Fact]
    public void A_random_regular_graph_gives_everyone_the_same_degree() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 79], Gen.ULong).Where((half, degree, _) => degree < 2 * half).SampleSeeded(
            (half, degree, key) =>
                Assert.All(
                    Degrees(new(NetworkKind.RandomRegular, 2 * half) { Degree = degree }, key), each =>
                        Assert.Equal(degree, each)),
            count: 150);

    [Fact]
    public void Lattices_have_their_shapes()
    {
        Assert.Equal([2, 3, 2, 3, 3, 2, 1], Degrees(new(NetworkKind.Grid, 7)));
        Assert.Equal([3, 1, 1, 1], Degrees(new(NetworkKind.Star, 4)));
        Assert.Equal([3, 3, 3, 3], Degrees(new(NetworkKind.Complete, 4)));
        Assert.Equal(
            [1, 2, 5, 6],
            new NetworkRecipe(NetworkKind.Ring, 7) { Degree = 4 }.Generate(new RandomKey(1), _ => 1).SourcesOf(0).ToArray());
    }

    [Fact]
    public void Erdos_renyi_degrees_have_the_mean_and_variance_of_a_poisson_law()
    {
        int[] degrees = Degrees(new(NetworkKind.ErdosRenyi, 20_000) { Degree = 8 });
        Assert.Equal(8, degrees.Average(), 0.1);
        Assert.Equal(8, degrees.Average(degree => (degree - 8.0) * (degree - 8.0)), 0.4);
        Assert.All(Degrees(new(NetworkKind.ErdosRenyi, 9) { Degree = 8 }), degree => Assert.Equal(8, degree));
    }

    [Fact]
    public void Scale_free_degrees_follow_the_power_law()
    {
        // With m links a newcomer, the share of agents of degree k or more is m(m + 1) / (k(k + 1)).
        int[] degrees = Degrees(new(NetworkKind.ScaleFree, 20_000) { Degree = 8 });
        Assert.Equal(20.0 / (20 * 21), degrees.Count(degree => degree >= 20) / 20_000.0, 0.005);
    }

    [Fact]
    public void A_small_world_moves_the_share_of_links_that_was_asked()
    {
        var recipe = new NetworkRecipe(NetworkKind.SmallWorld, 10_000) { Degree = 4, Rewire = 0.2 };
        Assert.Equal(0.2, recipe.Pairs(new RandomKey(1)).Except(Lattices.Ring(10_000, 2)).Count() / 20_000.0, 0.01);
    }
}
