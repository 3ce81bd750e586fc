using AgentsSim.Core;
using AgentsSim.Design.Tests.Delays;
using AgentsSim.Design.Tests.Sparse;
using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Quality;

/// <summary>Influence from a log, against playing the true game with a subsidy added or an agent removed.</summary>
public class InfluenceTests
{
    private static readonly KnownGame Game = KnownGame.Random(6, radius: 0.7);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void It_is_true_of_games_with_links_of_both_signs_and_inertia(int seed)
    {
        KnownGame game = SparseGames.Varied(7, radius: 0.4, seed);
        ProbeLog log = game.Probe(60);

        AssertTrueOf(game, Influence.Of(Designer.Design(log, game.Target)));
        AssertTrueOf(game, Influence.Of(Designer.Design(log, game.Target, game.Knowing())));
        AssertTrueOf(game, Influence.Of(ParameterEstimate.Of(log)));
    }

    [Fact]
    public void It_does_not_depend_on_the_timing_or_the_method()
    {
        ProbeLog delayed = new TimedGame(Game).Drawn(neighbor: 1, intervention: 1, observation: 1).Probe(200);
        var revising = new RandomPlay(Game, new() { Activation = 0.7, WhileProbing = true });

        AssertTrueOf(Game, Influence.Of(Designer.Design(delayed, Game.Target, new() { MaxDelay = 1 })));
        AssertTrueOf(Game, Influence.Of(Designer.Design(Game.Probe(), Game.Target, new() { Method = DesignMethod.Diagonal })));
        AssertTrueOf(Game, Influence.Of(revising.Design(new()).Design), tolerance: 1e-4);
    }

    [Fact]
    public void A_log_of_taxes_gives_the_multipliers_of_subsidies()
    {
        Episode play = Game.Probe().Episodes[0];
        Episode taxed = play with { Interventions = [.. play.Interventions.Select(u => Vectors.Scaled(u, -1))] };
        var log = new ProbeLog(new NumberedNames(6), [taxed]);

        AssertTrueOf(Game, Influence.Of(Designer.Design(log, Game.Target, new() { Taxes = true })));
    }

    [Fact]
    public void A_fit_that_is_not_whole_gives_none()
    {
        var options = new DesignOptions { Method = DesignMethod.Diagonal };

        Assert.Null(Influence.Of(Designer.Design(Game.Planned(options), Game.Target, options)));
    }

    [Fact]
    public void A_bound_that_binds_leaves_out_what_it_would_falsify()
    {
        ControllerDesign design = Designer.Design(Game.Probe(), Game.Target);
        double[] nash = Rest(Game, subsidized: null, removed: null);
        ControllerDesign Below(double room) =>
            design with { Bounds = new([.. nash.Select(_ => -100.0)], [.. nash.Select(x => x + room)]) };
        bool[] meetsBound = [.. nash.Select((_, gone) => Rest(Game, null, gone).Where((x, n) => x > nash[n] + 1.5).Any())];

        Assert.Equal(2, meetsBound.Distinct().Count());
        Assert.Equal(meetsBound, Influence.Of(Below(1.5)).KeyPlayer.Select(double.IsNaN));
        Assert.Null(Influence.Of(Below(-0.1)));
    }

    [Fact]
    public void A_game_without_one_equilibrium_gives_none()
    {
        var game = new KnownGame(CreateMatrix.DenseOfRowArrays<double>([0, 1], [1, 0]), [1, 1], [1, 1], [1, 1]);

        Assert.Null(Influence.Of(Designer.Design(game.Probe(), game.Target)));
    }

    [Fact]
    public void A_very_large_network_gets_its_multipliers_alone()
    {
        // In a chain, a unit moves the next agent by a half, the one after by a quarter, and so on.
        const int Agents = 3001;
        var chain = new CompressedRows(
            [0, .. Enumerable.Range(0, Agents)], [.. Enumerable.Range(0, Agents - 1)], Vectors.Of(Agents - 1, _ => 0.5));
        double[] ones = Vectors.Of(Agents, _ => 1);
        var model = new FittedModel([chain.ToMatrix()], [CompressedRows.OfDiagonal(ones).ToMatrix()], ones);

        var influence = Influence.Of(Designer.Design(Game.Probe(), Game.Target) with { Model = model });

        Assert.All(influence.Multiplier, (found, n) => Assert.Equal(2 - Math.Pow(0.5, Agents - 1 - n), found, 1e-8));
        Assert.All(influence.KeyPlayer, loss => Assert.True(double.IsNaN(loss)));
    }

    private static void AssertTrueOf(KnownGame game, Influence influence, double tolerance = 1e-8)
    {
        double total = Rest(game, subsidized: null, removed: null).Sum();
        for (int agent = 0; agent < game.Agents; agent++)
        {
            Assert.Equal(Rest(game, subsidized: agent, removed: null).Sum() - total, influence.Multiplier[agent], tolerance);
            Assert.Equal(total - Rest(game, subsidized: null, removed: agent).Sum(), influence.KeyPlayer[agent], 10 * tolerance);
        }
    }

    private static double[] Rest(KnownGame game, int? subsidized, int? removed)
    {
        double[] subsidies = Vectors.Of(game.Agents, agent => agent == subsidized ? 1 : 0);
        double[] actions = new double[game.Agents];
        for (int round = 0; round < 300; round++)
            actions = [.. game.Step(actions, subsidies).Select((x, agent) => agent == removed ? 0 : x)];
        return actions;
    }
}
