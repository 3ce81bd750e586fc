using System.Xml.Linq;
using AgentsSim.Analysis.Reports;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Analysis.Tests.Reports;

public sealed class ComparisonTests : IDisposable
{
    private static readonly Scenario Ring = Market.Of(5, Market.Markup);
    private static readonly Game Game = Ring.Game with { W = [-0.1, -0.2, -0.1, -0.15, -0.1] };
    private static readonly Scenario Firms = Ring with { Game = Game };
    private static readonly double[] Nash = Equilibria.Nash(Game);

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void A_goal_without_limits_has_the_welfare_optimum_and_limits_lower_it()
    {
        var goal = new EconomicGoal(Aim.Welfare);
        Comparison given = Comparison.Of(Game, Nash, Firms.Regulator.Target, goal: null, budget: null);
        Comparison free = Comparison.Of(Game, Nash, Firms.Regulator.Target, goal, budget: null);
        Comparison limited = Comparison.Of(Game, Nash, Firms.Regulator.Target, goal with { Effort = 1 }, budget: null);

        Assert.All(given.Optimum.Actions, (x, agent) => Assert.Equal(x, free.Optimum.Actions[agent], 1e-6));
        Assert.Equal(1, limited.Optimum.Interventions.Sum(u => u * u), 1e-6);
        double best = given.Optimum.ValueIn(Game, Aim.Welfare);
        Assert.InRange(limited.Optimum.ValueIn(Game, Aim.Welfare), Welfare.Of(Game, Nash) + 0.1, best - 0.1);
    }

    [Fact]
    public void A_goal_that_the_true_game_cannot_meet_says_why_and_a_partial_target_is_left_out()
    {
        Comparison comparison = Comparison.Of(Game, Nash, [4, double.NaN, 4, 4, 4], new(Aim.Total), budget: null);

        Assert.Equal([comparison.Idle], comparison.States);
        Assert.StartsWith("The true game gives no optimum. ", comparison.WhyNoOptimum);
    }

    [Fact]
    public void The_report_compares_the_three_and_draws_who_is_taxed()
    {
        double[] target = [.. Nash.Select((x, agent) => x + (agent % 2 == 0 ? -1 : 1))];
        RunFolder folder = Market.Run(temp.Path, Firms with { Regulator = Firms.Regulator with { Target = target } });

        RunReport.Write(folder);

        XElement Picture(string name) => XElement.Load(Path.Combine(folder.Plots, name + ".svg"));
        XElement[] dots = [.. Picture("subsidies").Elements().Where(each => each.Name.LocalName == "circle")];
        Assert.Equal(
            Game.InterventionsHolding(target).Select(u => (u < 0 ? Palette.Orange : Palette.Blue).Css()),
            dots.Select(dot => dot.Attribute("fill").Value));
        Assert.StartsWith(Market.Markup + ": −", dots[0].Value);
        Assert.All(
            [Nash, target, Equilibria.WelfareOptimum(Game)],
            actions => Assert.Contains(Words.Number(Welfare.Of(Game, actions), 5), Picture("comparison").Value));
    }
}
