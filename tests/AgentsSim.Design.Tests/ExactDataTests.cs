using AgentsSim.Design.Tests.Support;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests;

public class ExactDataTests
{
    [Fact]
    public void A_certified_design_steers_the_true_game() =>
        Seeded.Check(
            Gen.Select(Gen.Int[1, 12], Gen.Double[0.3, 1.5], Gen.Bool, Gen.Int[0, 1000]), 120,
            drawn =>
            {
                (int agents, double radius, bool budget, int seed) = drawn;
                KnownGame game = KnownGame.Random(agents, radius, seed);
                ProbeLog log = game.Probe(guard: 1000, seed: seed);
                ControllerDesign design = Designer.Design(log, game.Target, new() { Budget = budget ? game.Budget(8) : null });

                game.Confirms(design);
                Assert.Equal(budget ? 2 : 1, design.Theorem);
                Assert.Equal(game.UStar, design.UStar!, (a, b) => Math.Abs(a - b) < 1e-8);
                Assert.True(Designer.Verify(design, log).Holds);
                if (design.StartCertified)
                    Assert.Contains(game.Steer(design, 5000), x => game.RelativeError(x) < 1e-8);
            });

    public static TheoryData<int, double, bool> Games() => Every([2, 5, 13, 30], [0.3, 0.9, 1.0, 1.5]);

    [Theory]
    [MemberData(nameof(Games))]
    public void The_Lyapunov_value_falls_at_the_certified_rate(int agents, double radius, bool budget)
    {
        KnownGame game = KnownGame.Random(agents, radius, seed: agents);
        ControllerDesign design =
            Designer.Design(game.Probe(guard: 1000), game.Target, new() { Budget = budget ? game.Budget(12) : null });
        game.Confirms(design);
        Assert.True(design.StartCertified);

        Func<double[], double[], double> lyapunov = design.LyapunovFunction()!;
        IController controller = design.CreateController();
        double[] x = design.Start!;
        for (double value = lyapunov(x, controller.SaveState()), floor = 1e-12 * value; value > floor;)
        {
            x = game.Step(x, controller.Intervene(x));
            double next = lyapunov(x, controller.SaveState());
            Assert.InRange(next, 0, design.Decay * design.Decay * value);
            value = next;
        }
    }

    private static readonly Dictionary<string, KnownGame> Awkward = new()
    {
        ["actions of 1e6"] = KnownGame.Random(6).InUnits(_ => 1e6),
        ["actions of 1e-4"] = KnownGame.Random(6).InUnits(_ => 1e-4),
        ["actions from 1e-5 to 1e5"] = KnownGame.Random(6).InUnits(n => Math.Pow(10, 2 * n - 5)),
        ["one agent"] = KnownGame.Random(1),
        ["no links"] = (KnownGame.Random(4) with { Coupling = CreateMatrix.Dense<double>(4, 4) }).Holding([1, -1, 2, 0]),
        ["an isolated agent"] = Linked([0, 0.7, 0], [-0.9, 0, 0], [0, 0, 0]),
        ["singular Q - WP"] = Linked([0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]),
        ["a chain that amplifies"] = Linked([0, 5, 0], [0, 0, 5], [0, 0, 0]),
    };

    public static TheoryData<string, bool> AwkwardGames()
    {
        var all = new TheoryData<string, bool>();
        foreach (string name in Awkward.Keys)
        {
            all.Add(name, false);
            all.Add(name, true);
        }
        return all;
    }

    [Theory]
    [MemberData(nameof(AwkwardGames))]
    public void Awkward_games_are_certified_and_steered(string name, bool budget)
    {
        KnownGame game = Awkward[name];
        ControllerDesign design = Designer.Design(game.Probe(), game.Target, new() { Budget = budget ? game.Budget(8) : null });

        game.Confirms(design);
        Assert.True(design.StartCertified);
        Assert.Equal(game.UStar, design.UStar!, (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.InRange(game.RelativeError(game.Steer(design, 300).Last()), 0, 1e-9);
    }

    [Fact]
    public void A_log_that_overflows_late_is_used_where_it_still_tells()
    {
        KnownGame game = KnownGame.Random(4, radius: 1.5);
        ProbeLog log = game.Probe(rounds: 150);
        Assert.True(log.Episodes[0].Actions[^1].Max(Math.Abs) > 1e24);

        game.Confirms(Designer.Design(log, game.Target));
    }

    [Theory]
    [InlineData(0.05, false)]
    [InlineData(0.4, true)]
    [InlineData(1, false)]
    [InlineData(1, true)]
    public void A_fixed_decay_is_the_one_certified(double decay, bool budget)
    {
        KnownGame game = KnownGame.Random(5, radius: 1.1);
        ControllerDesign design =
            Designer.Design(game.Probe(), game.Target, new() { Decay = decay, Budget = budget ? game.Budget(8) : null });

        game.Confirms(design);
        Assert.Equal(decay, design.Decay);
    }

    [Theory]
    [InlineData(false, 0.2, 0)]
    [InlineData(false, 1, 0.2)]
    [InlineData(true, 0.25, 0)]
    [InlineData(true, 0.5, 0.2)]
    [InlineData(true, 1, 0.2)]
    public void The_default_design_survives_random_revisions_and_loss(bool budget, double activation, double loss)
    {
        for (int seed = 1; seed <= 6; seed++)
        {
            KnownGame game = KnownGame.Random(4 + seed, seed: seed);
            ControllerDesign design =
                Designer.Design(game.Probe(), game.Target, new() { Budget = budget ? game.Budget(8) : null });
            Assert.Contains(game.Steer(design, 3000, activation, loss, seed), x => game.RelativeError(x) < 1e-7);
        }
    }

    private static KnownGame Linked(params double[][] coupling) =>
        (KnownGame.Random(3) with { Coupling = CreateMatrix.DenseOfRowArrays(coupling) }).Holding([1, -1, 2]);

    private static TheoryData<int, double, bool> Every(int[] sizes, double[] radii)
    {
        var all = new TheoryData<int, double, bool>();
        foreach ((int agents, double radius) in sizes.SelectMany(_ => radii, (agents, radius) => (agents, radius)))
        {
            all.Add(agents, radius, false);
            all.Add(agents, radius, true);
        }
        return all;
    }
}
