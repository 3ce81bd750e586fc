using AgentsSim.Core;
using AgentsSim.Core.Numerics.Sdp;
using AgentsSim.Design.Goals;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Goals;

public sealed class OptimumTests
{
    private static readonly int Games =
        int.TryParse(Environment.GetEnvironmentVariable("AGENTSSIM_GOALS"), out int asked) ? asked : 200;

    private static readonly GameAtRest Rivals = new(CreateMatrix.DenseOfRowArrays<double>([1, 0.25], [0.25, 1]), [6, 6]);

    [Fact]
    public void Optima_and_refusals_agree_with_a_semidefinite_program_on_random_games()
    {
        List<string> disagreements = [];
        HashSet<string> seen = [];
        for (int seed = 1; seed <= Games; seed++)
        {
            RandomGoal game = RandomGoal.Of(seed);
            SdpSolution peer = game.SolveByPeer();
            double best = game.Goal.Minimize ? peer.Objective : -peer.Objective;
            try
            {
                Optimum found = game.Solve();
                seen.UnionWith(found.Binding.Select(limit => $"{game.Goal.Aim} under {limit.Kind}"));
                bool agrees = peer.HasPoint && Math.Abs(found.Value - best) <= 1e-4 * (1 + Math.Abs(best));
                if (!agrees && found.Target.Sum(action => action * action) < RandomGoal.Horizon * RandomGoal.Horizon)
                    disagreements.Add($"{seed}: {found.Value} against {best}, {peer.Status}");
            }
            catch (DesignException refusal)
            {
                seen.Add($"{refusal.Reason}");
                bool isRight = refusal.Reason switch
                {
                    DesignFailure.GoalInfeasible => peer.Status == SdpStatus.PrimalInfeasible,
                    DesignFailure.GoalUnbounded => Math.Abs(best) > RandomGoal.Horizon / 30,
                    _ => refusal.Message.Contains("local optima") || refusal.Message.Contains("spend is not convex"),
                };
                if (!isRight)
                    disagreements.Add($"{seed}: {refusal.Message} against {best}, {peer.Status}");
            }
        }

        Assert.True(disagreements is [], string.Join('\n', disagreements));
        string[] wanted =
        [
            "Welfare under Budget", "Welfare under Spend", "Payoffs under Effort", "Payoffs under Spend", "Total under Cap",
            "Total under Bounds", "GoalInfeasible", "GoalUnbounded", "GoalNotSolvable",
        ];
        Assert.Empty(wanted.Except(seen));
    }

    [Theory]
    [InlineData(1e6, 1e3)]
    [InlineData(1e-5, 1e4)]
    public void The_units_of_actions_and_money_do_not_matter(double action, double money)
    {
        for (int seed = 1; seed <= Games / 4; seed++)
        {
            RandomGoal game = RandomGoal.Of(seed);
            double? plain = ValueOrNone(game);
            double? scaled = ValueOrNone(game.InUnits(action, money)) / (game.Goal.Aim == Aim.Total ? action : money);

            Assert.Equal(plain ?? double.NaN, scaled ?? double.NaN, 1e-7);
        }
    }

    [Fact]
    public void A_shadow_price_is_what_the_aim_gains_when_its_limit_is_eased()
    {
        const double Step = 1e-6;
        var game = new GameAtRest(RandomGoal.Of(seed: 3, size: 4).G, [4, 5, 6, 3]);
        var cap = new Cap("first", [1, 0, 0, 0], Max: 3);
        double Value(double spend = 0, double most = 0, double last = 0) => Best(spend, most, last).Value;
        Optimum Best(double spend, double most, double last) => game.Optimize(
            new(Aim.Total) { Spend = 30 + spend, Caps = [cap with { Max = 3 + most }] },
            new([-9, -9, -9, -9], [9, 9, 9, 0.5 + last]));

        var prices = Best(0, 0, 0).Binding.ToDictionary(limit => limit.Kind, limit => limit.Price);

        Assert.Equal((Value(spend: Step) - Value()) / Step, prices[LimitKind.Spend], 1e-5);
        Assert.Equal((Value(most: Step) - Value()) / Step, prices[LimitKind.Cap], 1e-5);
        Assert.Equal((Value(last: Step) - Value()) / Step, prices[LimitKind.Budget], 1e-5);
    }

    // Equal returns are at right angles to the direction in which the rivals' payoffs curve the most.
    [Fact]
    public void A_symmetric_game_may_have_an_unequal_optimum()
    {
        Optimum best = Rivals.Optimize(new(Aim.Payoffs) { Effort = 200 });

        double OnCircle(double angle)
        {
            double along = ((6 * Math.Sqrt(2)) + (Math.Sqrt(200) * Math.Cos(angle))) / 1.25;
            return 0.5 * ((along * along) + Math.Pow(Math.Sqrt(200) * Math.Sin(angle) / 0.75, 2));
        }

        Assert.Equal(Enumerable.Range(0, 100_000).Max(i => OnCircle(i * Math.PI / 100_000)), best.Value, 1e-6);
        Assert.True(Math.Abs(best.Target[0] - best.Target[1]) > 10);
    }

    [Theory]
    [InlineData(6, 1e-6)]
    [InlineData(6, 1e12)]
    [InlineData(1e-16, 1)]
    [InlineData(0, 1)]
    public void Limits_may_be_of_any_size_beside_the_games_own_numbers(double d, double rate)
    {
        var partners = new GameAtRest(CreateMatrix.DenseOfRowArrays<double>([1, -0.2], [-0.2, 1]), [d, d]);
        double action = (d + rate) / 0.8;
        void AssertReaches(EconomicGoal goal, Budget? budget = null) =>
            Assert.All(partners.Optimize(goal, budget).Target, x => Assert.Equal(action, Math.Abs(x), 1e-4 * rate));

        AssertReaches(new(Aim.Total), new([0, 0], [rate, rate]));
        AssertReaches(new(Aim.Total) { Effort = 2 * rate * rate }, new([-1e20, -1e20], [1e20, 1e20]));
        AssertReaches(new(Aim.Total) { Caps = [new("first", [1, 0], Min: -1, Max: action), new("last", [0, 1], -1, action)] });
        AssertReaches(new(Aim.Payoffs) { Effort = 2 * rate * rate });
        AssertReaches(new(Aim.Payoffs) { Spend = 2 * rate * action });
        AssertReaches(new(Aim.Welfare), new([rate, rate], [rate, rate]));
    }

    [Fact]
    public void A_total_may_be_fixed_exactly()
    {
        Optimum best = Rivals.Optimize(new(Aim.Welfare) { Caps = [new("output", [1, 1], Min: 10, Max: 10)] });

        Assert.All(best.Target, action => Assert.Equal(5, action, 1e-9));
        BindingLimit floor = Assert.Single(best.Binding);
        Assert.False(floor.IsMax);
        Assert.Equal(1.5, floor.Price, 1e-8);
    }

    [Fact]
    public void An_infeasible_goal_names_the_limits_that_conflict_and_no_others()
    {
        var goal = new EconomicGoal(Aim.Welfare) { Caps = [new("slack", [1, 0], Max: 99), new("smoke", [1, 1], Max: 2)] };

        var refusal = Assert.Throws<DesignException>(() => Rivals.Optimize(goal, new([-1, -1], [1, 1])));

        Assert.Equal(DesignFailure.GoalInfeasible, refusal.Reason);
        Assert.Contains("these limits: the budget of every agent; cap 'smoke' of at most 2.", refusal.Message);
    }

    [Fact]
    public void The_check_rejects_whatever_is_not_the_optimum()
    {
        var goal = new EconomicGoal(Aim.Payoffs) { Effort = 2 };
        var problem = new GoalProblem(Rivals, goal, budget: null, bounds: null, new NumberedNames(2));
        Optimum best = Rivals.Optimize(goal);
        string? Flaw(Optimum claimed) => OptimalityCheck.Flaw(problem, claimed);

        Assert.Null(Flaw(best));
        Assert.Contains("passes effort", Flaw(best with { Target = [5.7, 5.7] }));
        Assert.Contains("though the target misses", Flaw(best with { Target = [5.5, 5.5] }));
        Assert.Contains("still gains", Flaw(best with { Binding = [] }));
        Assert.Contains("belongs to no limit", Flaw(best with { Binding = [new(LimitKind.Spend, 0, true, 1)] }));
        Assert.Contains("the aim at the target is", Flaw(best with { Value = best.Value + 0.001 }));

        // Equal subsidies of 10 are a stationary point, but not the best one.
        var saddle = new Optimum([12.8, 12.8], 163.84, [new(LimitKind.Effort, 0, true, 0.512)]);
        problem = new(Rivals, goal with { Effort = 200 }, budget: null, bounds: null, new NumberedNames(2));
        Assert.Contains("not concave", Flaw(saddle));
    }

    private static double? ValueOrNone(RandomGoal game)
    {
        try
        {
            return game.Solve().Value;
        }
        catch (DesignException)
        {
            return null;
        }
    }
}
