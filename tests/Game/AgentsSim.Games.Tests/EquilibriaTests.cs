using AgentsSim.Core;
using AgentsSim.Games.Generators;

namespace AgentsSim.Games.Tests;

public class EquilibriaTests
{
    [Theory]
    [InlineData(5, -0.2)]
    [InlineData(5, -3)]
    [InlineData(400, -0.3)]
    [InlineData(400, -2)]
    [InlineData(20_000, 0.3)]
    [InlineData(3_000, -0.7)]
    public void At_the_nash_actions_everyone_plays_a_best_response(int agents, double w)
    {
        Game game = Matrices.GameOn(Matrices.Random(agents, 4 * agents, seed: 3, lowestWeight: 0.1), w);
        double[] nash = Equilibria.Nash(game);
        for (int agent = 0; agent < agents; agent++)
            Assert.Equal(nash[agent], game.PayoffOf(agent).BestResponse(game.Network.Aggregate(agent, nash), 0), 1e-7);
    }

    [Fact]
    public void A_singular_game_has_no_nash_actions() =>
        Assert.Null(Equilibria.Nash(new(Matrices.Of(2, [(0, 1, 1), (1, 0, 1)]), [1, 1], [1, 1], [1, 2], [0, 0])));

    [Fact]
    public void No_single_move_improves_on_the_welfare_optimum()
    {
        Game game = Matrices.GameOn(Matrices.Random(30, 90, seed: 2, lowestWeight: 0.1), w: 0.15);
        double[] best = Equilibria.WelfareOptimum(game);
        Assert.True(Welfare.Of(game, best) > Welfare.Of(game, Equilibria.Nash(game)));
        foreach (double step in new[] { -1e-3, 1e-3 })
        {
            for (int agent = 0; agent < game.Agents; agent++)
                Assert.True(Welfare.Of(game, [.. best.Select((x, n) => n == agent ? x + step : x)]) < Welfare.Of(game, best));
        }
    }

    [Fact]
    public void A_saddle_of_welfare_is_not_called_an_optimum()
    {
        // Equal actions solve the first-order conditions, but alternating ones raise welfare without bound.
        Network ring = new NetworkRecipe(NetworkKind.Ring, 4).Generate(new RandomKey(1), _ => 1);
        Assert.Null(Equilibria.WelfareOptimum(new(ring, [1, 1, 1, 1], [-0.3, -0.3, -0.3, -0.3], [1, 1, 1, 1], new double[4])));
    }
}
