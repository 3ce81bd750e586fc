using AgentsSim.Common;
using AgentsSim.Games.Formulas;
using AgentsSim.Games.Guarantees;
using AgentsSim.Games.Intervals;

namespace AgentsSim.Games.Tests;

/// <summary>Three agents in a ring, with q = 1, w = 0.8, d = 1 and the target 2. The linear game needs u* = −0.6.</summary>
public class GameAssumptionsTests
{
    private static readonly Game Ring = new(
        Matrices.Of(3, [(0, 1, 1), (1, 2, 1), (2, 0, 1)]), Q: All(1), W: All(0.8), D: All(1), Start: All(0));

    [Theory]
    [InlineData("(d + u + w*s) / q")]
    [InlineData("(d + u + w*tanh(s)) / q")]
    [InlineData("x + 0.001 * (d + u + w*tanh(s) - q*x)")]
    [InlineData("x + 0.1 * (d + u + w*s - 10*x) + 2")]
    [InlineData("d + u + w*sin(s)")]
    [InlineData("d + u + w*abs(s)")]
    [InlineData("d + u + w*clamp(s, 0, 1)")]
    [InlineData("d + max(u, 0) + 0.9*min(u, 0) + w*s")]
    [InlineData("d + u + w*s / (1 + abs(s))")]
    [InlineData("d + u + 1.5 * s^2 / (1 + s^2)")]
    [InlineData("d + u + 3.9 / (1 + exp(-s))")]
    [InlineData("5 * tanh((d + u + w*s) / 5)")]
    [InlineData("x + 0.3 * (5 * tanh((d + u + w*s) / 5) - x)")]
    [InlineData("x + 0.02 * (d + u + w*s - x - 0.2*x^3)")]
    [InlineData("d + u + 0.01 * s^2")]
    [InlineData("if(q > 0, d + u + w*atan(s), floor(s))")]
    public void These_responses_suit_the_theorem(string formula) => Assert.Null(Against(formula)?.Words);

    [Theory]
    [InlineData("d + u + 1.1*s", ReasonKind.StrongCoupling, "it is 1.1")]
    [InlineData("d + u - s", ReasonKind.StrongCoupling, "it is 1.")]
    [InlineData("d + u + w*tanh(10*s)", ReasonKind.StrongCoupling, "steepest")]
    [InlineData("d + u + 0.001*tanh(5000 * (s + 1.2345))", ReasonKind.StrongCoupling, "steepest")]
    [InlineData("d + u + 1.6 * s^2 / (1 + s^2)", ReasonKind.StrongCoupling, "steepest")]
    [InlineData("d + u + w*s^3", ReasonKind.StrongCoupling, "steepest")]
    [InlineData("x + 1.2 * (d + u + 0.1*s - q*x)", ReasonKind.UnsuitedResponse, "overshoot")]
    [InlineData("x + 0.1 * (d + u)", ReasonKind.UnsuitedResponse, "settle")]
    [InlineData("d - u + w*s", ReasonKind.UnsuitedResponse, "does not rise")]
    [InlineData("max(0, d + u + w*s)", ReasonKind.UnsuitedResponse, "does not rise with its intervention near x =")]
    [InlineData("d + u + 0.1*floor(s)", ReasonKind.Uncheckable, "jumps")]
    [InlineData("d + u + if(s > 1, 0.1, 0)", ReasonKind.Uncheckable, "jumps")]
    [InlineData("d + u + 0.1*log(s + 1)", ReasonKind.Uncheckable, "cannot leave")]
    public void These_do_not_or_cannot_be_shown_to(string formula, ReasonKind kind, string words)
    {
        Reason reason = Against(formula);
        Assert.Contains(words, reason.Words, StringComparison.Ordinal);
        Assert.Equal(kind, reason.Kind);
    }

    [Fact]
    public void Bounds_keep_a_formula_where_it_is_defined() =>
        Assert.Null(Against("d + u + 0.1*log(s + 1)", Ring with { Bounds = new(All(0), All(double.PositiveInfinity)) }));

    [Fact]
    public void A_target_on_a_bound_is_named()
    {
        Reason reason = GameAssumptions.Against(Steered(Ring with { Bounds = new(All(0), [3, 2, 3]) }));
        Assert.Equal(ReasonKind.TargetOutsideBounds, reason.Kind);
        Assert.Contains("agent '2'", reason.Words, StringComparison.Ordinal);
    }

    [Fact]
    public void Slopes_that_suit_only_nearby_need_play_to_be_known_to_stay_there()
    {
        Game gentle = Ring with { Response = new Formula("d + u + w * 0.01 * s^2", []) };
        SteeredGame steered = Steered(gentle);
        SteeredGame After(Game earlier) => steered with { Past = steered.Past with { EarlierGames = [earlier] } };
        Assert.Null(GameAssumptions.Against(After(gentle with { D = All(5) })));
        Assert.NotNull(GameAssumptions.Against(After(gentle with { D = All(200) })));
        Assert.NotNull(GameAssumptions.Against(Steered(gentle with { Start = All(200) })));
        Assert.Equal(ReasonKind.Uncheckable, GameAssumptions.Against(steered with { Past = null }).Kind);
    }

    [Theory]
    [InlineData(-0.61, 4, null)]
    [InlineData(-0.59, 4, "below its limit of -0.59")]
    [InlineData(-4, -0.61, "above its limit of -0.61")]
    public void The_budget_must_hold_u_star(double min, double max, string? words) =>
        AssertBudget(Steered(Ring) with { Limits = new(All(min), All(max)) }, words);

    // With the first agent at 2, the others rest at 2.6 and 3.08, and the first needs 2 − 1 − 0.8·3.08 = −1.464.
    [Theory]
    [InlineData(-1.465, null)]
    [InlineData(-1.463, "below its limit")]
    public void U_star_allows_for_where_agents_without_a_target_come_to_rest(double min, string? words) =>
        AssertBudget(new(Ring, [2, double.NaN, double.NaN], new([min, 0, 0], [4, 0, 0])), words);

    [Fact]
    public void No_timing_carries_play_out_of_its_box()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Game game = Matrices.GameOn(Matrices.Random(agents: 6, links: 12, seed, lowestWeight: -1), w: 2) with
            {
                Response = new Formula("x + 0.4 * (d + u + w * s / sqrt(1 + abs(s)) - q*x)", []),
            };
            Interval[] box = [.. game.Start.Select(start => (Interval)start)];
            Interval[] offers = [.. box.Select(_ => new Interval(-3, 5))];
            Assert.True(new PlayBox(ResponseBounds.Of(game.Response), game, offers, [.. box.Select(_ => Interval.Whole)])
            {
                Halvings = 3,
            }.Widen(box));

            // Each agent goes as far as it can on the most extreme actions that its neighbors have ever taken.
            double[] lowest = [.. game.Start];
            double[] highest = [.. game.Start];
            for (int turn = 0; turn < 1200; turn++)
            {
                int agent = turn % 6;
                double Aggregate(int side) => game.Network.EachLink().Where(link => link.To == agent)
                    .Sum(link => link.Weight * (link.Weight * side > 0 ? highest : lowest)[link.From]);
                double Next(int side, double u, double x) => game.Response.Next(game.PayoffOf(agent), [], Aggregate(side), u, x);
                lowest[agent] = Math.Min(lowest[agent], Next(-1, -3, lowest[agent]));
                highest[agent] = Math.Max(highest[agent], Next(1, 5, highest[agent]));
            }
            Assert.All(box, (range, agent) => Assert.True(range.Holds(lowest[agent]) && range.Holds(highest[agent])));
        }
    }

    private static double[] All(double value) => [value, value, value];

    private static SteeredGame Steered(Game game)
    {
        var budget = new ActionLimits(All(-4), All(4));
        return new(game, All(2), budget) { Past = new([], budget) };
    }

    private static Reason Against(string formula, Game game = null) =>
        GameAssumptions.Against(Steered((game ?? Ring) with { Response = new Formula(formula, []) }));

    private static void AssertBudget(SteeredGame steered, string words)
    {
        Reason reason = GameAssumptions.Against(steered);
        Assert.Equal(words is null ? null : ReasonKind.BudgetTooSmall, reason?.Kind);
        Assert.Contains(words ?? "", reason?.Words ?? "", StringComparison.Ordinal);
    }
}
