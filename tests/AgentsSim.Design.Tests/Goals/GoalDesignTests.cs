using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Goals;

/// <summary>Targets that are chosen from a log alone.</summary>
public sealed class GoalDesignTests
{
    private static readonly KnownGame Market = KnownGame.Random(agents: 5, radius: 0.4);
    private static readonly ProbeLog Log = Market.Probe();

    private static readonly EconomicGoal Capped =
        new(Aim.Total) { Spend = 6, Caps = [new("smoke", [2, 1, 0, 0, 1], Max: 28)] };

    // Figure 2 of Galeotti, Golub and Goyal, "Targeting interventions in networks": L0 to L4, M, and R0 to R4.
    [Fact]
    public void The_two_stars_of_Galeotti_Golub_and_Goyal_get_their_subsidies_from_actions_alone()
    {
        (int, int)[] links = [(0, 1), (0, 2), (0, 3), (0, 4), (0, 5), (5, 6), (6, 7), (6, 8), (6, 9), (6, 10)];
        Matrix<double> coupling =
            CreateMatrix.Dense(11, 11, (n, m) => links.Contains((n, m)) || links.Contains((m, n)) ? 0.1 : 0);
        double[] d = [0.05, 1.99, 0.04, 0.04, 0.02, 0.09, 0.08, 0.08, 0.05, 0.01, 0.05];
        var stars = new KnownGame(coupling, [.. d.Select(_ => 1.0)], d, new double[11]);

        ControllerDesign design = Designer.DesignForGoal(stars.Probe(), new(Aim.Payoffs) { Effort = 500 });

        double[] expected = [12.263, 7.322, 4.882, 4.882, 4.857, 8.698, 9.535, 3.854, 3.816, 3.766, 3.816];
        Assert.All(expected, (u, n) => Assert.Equal(u, design.UStar[n], 5e-4));
        Assert.Equal(LimitKind.Effort, Assert.Single(design.Goal.Binding).Kind);
        Assert.True(design.Certified);
    }

    [Fact]
    public void An_optimum_on_the_budgets_edge_keeps_a_stated_margin_and_is_certified_from_the_start()
    {
        ControllerDesign design = Designer.DesignForGoal(Log, Capped, new() { Budget = Market.Budget(1) });

        Assert.True(design.StartCertified);
        Assert.Equal(0.998, design.UStar.Max(Math.Abs), 1e-4);
        double best = Truth(Market).Optimize(Capped, Market.Budget(1)).Value;
        Assert.InRange(best - design.Goal.Value, 0.5 * design.Goal.MarginCost, design.Goal.MarginCost + 1e-9);
        Assert.True(design.Goal.MarginCost > 0);
    }

    [Fact]
    public void Taxes_give_the_target_of_the_opposite_subsidies()
    {
        Episode Negated(Episode episode) =>
            episode with { Interventions = [.. episode.Interventions.Select(round => round.Select(u => -u).ToArray())] };
        ProbeLog taxed = Log with { Episodes = [.. Log.Episodes.Select(Negated)] };
        Budget Between(double min, double max) => new([.. Market.Q.Select(_ => min)], [.. Market.Q.Select(_ => max)]);

        ControllerDesign bySubsidy = Designer.DesignForGoal(Log, Capped, new() { Budget = Between(-2, 0.5) });
        ControllerDesign byTax = Designer.DesignForGoal(taxed, Capped, new() { Budget = Between(-0.5, 2), Taxes = true });

        Assert.All(byTax.Target, (x, n) => Assert.Equal(bySubsidy.Target[n], x, 1e-8));
        Assert.Contains(bySubsidy.Goal.Binding, limit => limit is { Kind: LimitKind.Budget, IsMax: true });
        Assert.Contains(byTax.Goal.Binding, limit => limit is { Kind: LimitKind.Budget, IsMax: false });
        Assert.Null(Designer.Verify(byTax, taxed).Reason);
        Assert.Contains("--taxes", Assert.Throws<DesignException>(() => Designer.DesignForGoal(taxed, Capped)).Message);
    }

    [Fact]
    public void Under_a_noise_bound_the_margin_keeps_the_true_u_star_within_the_budget()
    {
        var options = new DesignOptions { Budget = Market.Budget(2), NoiseBound = 0.002 };
        ProbeLog noisy = Market.Probe(rounds: 120, noise: 0.002);

        ControllerDesign design = Designer.DesignForGoal(noisy, new(Aim.Total), options);

        Assert.InRange((Market with { Target = design.Target }).UStar.Max(), 1.9, 2);
        Assert.Null(Designer.Verify(design, noisy).Reason);
        Assert.Contains(design.Warnings, warning => warning.Contains("best for the fitted game only"));
    }

    [Fact]
    public void An_unstable_game_gets_a_margin_wide_enough_to_hold_it()
    {
        KnownGame game = KnownGame.UnstableFirms;
        ProbeLog log = game.Probe(guard: 1000);

        ControllerDesign design = Designer.DesignForGoal(log, new(Aim.Total), new() { Budget = game.Budget(8) });

        Assert.True(design.Goal.Margin > 0.001);
        Assert.Contains(design.Warnings, warning => warning.Contains("With the usual margin"));
        Assert.InRange((game with { Target = design.Target }).RelativeError(game.Steer(design, rounds: 1000).Last()), 0, 1e-4);
    }

    [Fact]
    public void Verify_repeats_the_check_on_a_saved_design_and_rejects_false_claims()
    {
        using var temp = new TempFolder();
        DesignFiles.Save(temp.Path, Designer.DesignForGoal(Log, Capped, new() { Budget = Market.Budget(1) }));
        ControllerDesign design = DesignFiles.Load(temp.Path);
        GoalChoice goal = design.Goal;
        string Flaw(GoalChoice claimed) => Designer.Verify(design with { Goal = claimed }, Log).Reason;

        Assert.Null(Flaw(goal));
        Assert.Contains("the aim at the target is", Flaw(goal with { Value = goal.Value + 0.01 }));
        Assert.Contains("still gains", Flaw(goal with { Goal = Capped with { Minimize = true } }));
        Assert.Contains("still gains", Flaw(goal with { Binding = [.. goal.Binding.Select(each => each with { Price = 1 })] }));
        Assert.Contains("passes spend", Flaw(goal with { Goal = Capped with { Spend = -5 } }));
        Assert.Contains("margins", Flaw(goal with { Budget = Market.Budget(0.9) }));
        Assert.Contains("margin_cost", Flaw(goal with { MarginCost = 0 }));

        // Sound gains for a target that is merely near the best.
        double[] near = [.. design.Target.Select(x => x - 0.0005)];
        ControllerDesign other = Designer.Design(Log, near, new() { Budget = Market.Budget(1) });
        Assert.Null(Designer.Verify(other, Log).Reason);
        Assert.Contains("not the best for its goal", Designer.Verify(other with { Goal = goal }, Log).Reason);
    }

    [Fact]
    public void No_target_is_chosen_from_a_log_that_noise_drowns()
    {
        var refusal = Assert.Throws<DesignException>(() => Designer.DesignForGoal(Market.Probe(noise: 20), new(Aim.Welfare)));

        Assert.Equal(DesignFailure.PoorFit, refusal.Reason);
    }

    private static GameAtRest Truth(KnownGame game) => new(
        CreateMatrix.DenseOfDiagonalArray(game.Q) * (CreateMatrix.DenseIdentity<double>(game.Agents) - game.Coupling), game.D);
}
