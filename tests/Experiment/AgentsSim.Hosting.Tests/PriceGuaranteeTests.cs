using AgentsSim.Common;
using AgentsSim.Games.Guarantees;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

public class PriceGuaranteeTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    // x₁ = 7 − 3x₂ − λ and x₂ = 2 − λ, so the total is 3 + λ. The game is weakly coupled, since its network has no cycle.
    private const string Perverse = """
        game: {q: 1, w: -3, d: [7, 2], x0: 0, network: {matrix: [[0, 1], [0, 0]]}}
        regulator: {caps: [{name: all, max: 2}]}
        steer: {rounds: 200}
        """;

    [Fact]
    public async Task A_price_that_raises_its_total_is_not_guaranteed_and_fails()
    {
        RunSummary summary = (await fixture.PlayAsync(new ScenarioSource(Perverse, "perverse.yaml", "").Load([]))).Summary;

        Assert.True(summary is { Guaranteed: false, Status: RunStatus.NotConverged, Caps: [{ Met: false, Total: > 10 }] });
        Assert.Contains("a tax on 'all' raises that total", summary.WhyNotGuaranteed, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_event_that_makes_the_game_perverse_takes_the_guarantee_away()
    {
        var source = new ScenarioSource(Perverse, "perverse.yaml", "");

        Played mild = await fixture.PlayAsync(source.Load(["game.w=-1"]));
        Played changed = await fixture.PlayAsync(source.Load(["game.w=-1", "events=[{round: 5, set: {w: -3}}]"]));

        Assert.True(mild.Summary is { Guaranteed: true, Status: RunStatus.Converged });
        Assert.False(changed.Summary.Guaranteed);
    }

    [Theory]
    [InlineData("timing={loss: 0.3, activation: 0.5, neighbor_delay: 2}", true, "")]
    [InlineData("game.response=\"x + 0.4*(d + 2*u + w*s - q*x)\"", true, "")]
    [InlineData("regulator.budget=4.2", true, "")]
    [InlineData("regulator.caps=[{name: emissions, max: 20}, {name: lifted, max: none}]", true, "")]
    [InlineData("regulator.budget=4.1", false, "would need the price 3.76")]
    [InlineData("regulator.step=1e-6", false, "its limit is 0.5. What is guaranteed is less")]
    [InlineData("game.bounds=[0, 100]", false, "without bounds")]
    [InlineData("game.response=\"(d + u + w*tanh(s))/q\"", false, "linear game")]
    [InlineData("game.response=\"(d - u + w*s)/q\"", false, "does not rise")]
    [InlineData("game.w=-2.5", false, "weak coupling")]
    [InlineData("timing.noise=0.01", false, "noise")]
    [InlineData("regulator.policy=integral", false, "did not steer")]
    [InlineData("regulator.caps=[{name: a, max: 20}, {name: b, weights: 0.3, min: 1}]", false, "singular")]
    public async Task The_guarantee_names_the_assumption_that_fails(string set, bool guaranteed, string words)
    {
        Scenario scenario = ScenarioSource.Example("emissions").Load(["events=null", "steer.rounds=3", set]);

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.True(guaranteed == summary.Guaranteed, summary.WhyNotGuaranteed);
        Assert.Contains(words, summary.WhyNotGuaranteed ?? "", StringComparison.Ordinal);
    }

    [Fact]
    public void A_limit_is_too_low_exactly_if_the_independent_solution_passes_it()
    {
        for (int seed = 1; seed <= 60; seed++)
        {
            Scenario scenario = PricedMarket.Random(seed);
            double[] prices = PricedMarket.Prices(scenario.Game, scenario.Regulator.Caps);
            Reason WithRoom(double share) => PriceAssumptions.Against(scenario.Game, scenario.Regulator.Caps.Zip(
                prices.Select(price => share * Math.Abs(price)),
                (cap, highest) => new PricedCap(cap.Name, cap.Weights, cap.Min, cap.Max, highest, highest)));

            Assert.Null(WithRoom(1.0001));
            Assert.Equal(prices.Any(price => price != 0) ? ReasonKind.BudgetTooSmall : null, WithRoom(0.9999)?.Kind);
        }
    }
}
