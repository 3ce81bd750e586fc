using AgentsSim.Design;
using AgentsSim.Regulator.Prices;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

[Trait("Speed", "Slow")]
public class PriceTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Late =
        "timing={activation: 0.7, loss: 0.1, intervention_delay: 1, observation_delay: {uniform: [0, 2]}}";

    // Four agents who ignore each other, and each play 10 less the tax.
    private const string Alone = """
        game: {q: 1, w: 0, d: 10, x0: 0, network: {generate: star, agents: 4}}
        regulator: {caps: [{name: all, max: 28}]}
        hosting: packed
        """;

    [Fact]
    public async Task On_random_games_the_prices_solve_the_complementarity_problem()
    {
        int priced = 0;
        int slack = 0;
        for (int seed = 1; seed <= 25; seed++)
        {
            Scenario scenario = PricedMarket.Random(seed);
            Played played = await fixture.PlayAsync(scenario);

            double[] expected = PricedMarket.Prices(scenario.Game, scenario.Regulator.Caps);
            Assert.True(played.Summary.Status == RunStatus.Converged, $"seed {seed}: {played.Summary.Reason}");
            Assert.True(played.Summary.Guaranteed, $"seed {seed}: {played.Summary.WhyNotGuaranteed}");
            Assert.All(played.Summary.Caps, (cap, index) => Assert.Equal(expected[index], cap.Price, 1e-4));
            Assert.All(played.Summary.Caps, (cap, index) => Assert.Equal(expected[index] == 0, cap.Price == 0));
            priced += expected.Count(price => price != 0);
            slack += expected.Count(price => price == 0);
        }
        Assert.True(priced > 15 && slack > 8, $"{priced} priced and {slack} slack");
    }

    [Theory]
    [InlineData("{name: all, max: 28}", 3, -3)]
    [InlineData("{name: all, min: 48}", 2, 2)]
    [InlineData("{name: all, min: 20, max: 28}", 3, -3)]
    [InlineData("{name: all, min: 48, max: 60}", -2, 2)]
    [InlineData("{name: all, min: 44, max: 44}", -1, 1)]
    [InlineData("{name: all, weights: 1e-90, max: 1e308}", 0, 0)]
    [InlineData("{name: all, weights: -2, max: -96}", 1, 2)]
    public async Task A_ceiling_is_taxed_and_a_floor_subsidized(string cap, double price, double intervention)
    {
        Played played = await PlayAsync($"regulator.caps=[{cap}]");

        Assert.True(played.Summary is { Status: RunStatus.Converged, ByPrices: true, Caps: [{ Met: true, AtLimit: false }] });
        Assert.Equal(price, played.Summary.Caps[0].Price, 1e-5);
        Assert.All(played.Outcome.Interventions, u => Assert.Equal(intervention, u, 1e-5));
    }

    [Theory]
    [InlineData(1e-20, 4, 10)]
    [InlineData(1e20, 4, 10)]
    [InlineData(1, 5000, 10)]
    [InlineData(3e-7, 5000, 1e6)]
    [InlineData(1, 4, 1e-3)]
    public async Task The_defaults_suit_any_size_of_weights_game_and_actions(double weight, int agents, double demand)
    {
        string cap = FormattableString.Invariant($"{{name: all, weights: {weight}, max: {0.7 * demand * weight * agents}}}");

        Played played = await PlayAsync(
            $"regulator.caps=[{cap}]", $"game.network.agents={agents}", FormattableString.Invariant($"game.d={demand}"));

        Assert.True(played.Summary is { Status: RunStatus.Converged, SteerRounds: < 400 }, played.Summary.Reason);
        Assert.Equal(0.3 * demand, played.Summary.Caps[0].Price * weight, 1e-6);
    }

    [Fact]
    public async Task A_cap_that_is_slack_at_first_does_not_end_the_run_while_play_creeps_toward_it()
    {
        Played played = await PlayAsync("game.response=\"x + 0.03*(d + u - x)\"");

        Assert.All(played.Steering[..30], round => Assert.Equal(0, round.Caps.Prices[0]));
        Assert.Equal(RunStatus.Converged, played.Summary.Status);
        Assert.Equal(3, played.Summary.Caps[0].Price, 1e-4);
    }

    [Theory]
    [InlineData("[-2, 5]", 2, "stands at 2, the most that the budget allows")]
    [InlineData("[0, 5]", 0, "no price at all")]
    public async Task A_price_at_its_limit_leaves_the_cap_broken_and_ends_the_run(string budget, double price, string words)
    {
        Played played = await PlayAsync($"regulator.budget={budget}");

        Assert.True(played.Summary is { Status: RunStatus.NotConverged, SteerRounds: < 100 });
        Assert.True(played.Summary.Caps is [{ Met: false, AtLimit: true }]);
        Assert.Equal(new double?[] { price, 4 * (10 - price) }, [played.Summary.Caps[0].Price, played.Summary.Caps[0].Total]);
        Assert.Contains(words, played.Summary.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Overlapping_caps_share_a_budget_and_no_intervention_is_clipped()
    {
        // The last agent's budget stops the first price at 1. That leaves the region 3 of its 4.
        Played played = await PlayAsync(
            "regulator.caps=[{name: all, max: 10}, {name: region, weights: [1, 1, 0, 0], max: 1}]",
            "regulator.budget={min: [-4, -4, -4, -1], max: 0.5}");

        Assert.Equal([1, 3], played.Summary.Caps.Select(cap => cap.Price));
        foreach (RoundRecord round in played.Steering[..^1])
        {
            double[] prices = round.Caps.Prices;
            Assert.Equal([-prices[0] - prices[1], -prices[0] - prices[1], -prices[0], -prices[0]], round.Interventions);
        }
    }

    [Fact]
    public void No_prices_within_their_limits_take_an_intervention_out_of_a_random_budget()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 300; trial++)
        {
            double[] Draw(double low) =>
                [.. Enumerable.Range(0, 6).Select(_ => random.Next(4) == 0 ? 0 : low + random.NextDouble())];
            var budget = new Budget([.. Draw(0.1).Select(room => -room)], Draw(0.1));
            PriceLimits.Charge Charge(int _) => new([0.3, .. Draw(-0.2)[1..]], IsFloor: random.Next(2) == 0);
            PriceLimits.Charge[] charges = [.. Enumerable.Range(0, 1 + (trial % 4)).Select(Charge)];

            double[] highest = PriceLimits.Within(budget, charges);

            var weights = new Core.Prices.CapWeights(charges.Select(charge => charge.Weights));
            bool Fits(double[] limits) => Enumerable.Range(0, 1 << limits.Length).All(corner => weights
                .Interventions([.. limits.Select((limit, j) => ((corner >> j) & 1) * (charges[j].IsFloor ? -limit : limit))])
                .Select((u, agent) => u >= budget.Min[agent] && u <= budget.Max[agent]).All(fits => fits));
            Assert.True(Fits(highest));
            for (int raised = 0; raised < highest.Length; raised++)
                Assert.False(Fits([.. highest.Select((limit, j) => j == raised ? limit + 1e-6 : limit)]));
        }
    }

    [Fact]
    public async Task Prices_follow_a_shock_a_moved_cap_a_new_budget_and_a_lifted_limit()
    {
        Played played = await PlayAsync(
            "events=[{round: 150, add: {d: 1}}, {round: 300, caps: [{name: all, max: 20}]}, {round: 450, budget: 2}, " +
            "{round: 500, budget: none, caps: [{name: all, max: none, min: 48}]}]");

        int[] rounds = [149, 299, 449, 450];
        Assert.Equal([3, 4, 6, 2], rounds.Select(round => Math.Round(played.Steering[round].Caps.Prices[0], 4)));
        Assert.Equal([true, true, true, false, true], played.Summary.Segments.Select(each => each.SettledRound is not null));
        Assert.Equal(-1, played.Summary.Caps[0].Price, 1e-5);
    }

    [Fact]
    public async Task A_run_in_pieces_on_three_nodes_is_the_same_as_an_undisturbed_one()
    {
        Scenario scenario = ScenarioSource.Example("emissions").Load([Late, "regulator.budget=9", "hosting=packed"]);

        Played whole = await fixture.PlayAsync(scenario);
        Played pieces = await fixture.PlayInPiecesAsync(scenario.On(nodes: 3), roundsEach: 40);

        Assert.Equal(RunStatus.Converged, whole.Summary.Status);
        Assert.Equal(whole.Bits, pieces.Bits);
        Assert.Equal(whole.Summary.Caps, pieces.Summary.Caps);
        Assert.Equal(whole.Summary.TotalError, pieces.Summary.TotalError);
    }

    [Fact]
    public async Task The_saved_rounds_of_a_resumed_run_have_the_totals_prices_and_errors_that_were_played()
    {
        using var temp = new TempFolder();
        using var interrupt = new CancellationTokenSource();
        Scenario scenario =
            Load("regulator.caps=[{name: 'a,\"b', min: 48}]", "events=[{round: 9, caps: [{name: 'a,\"b', min: 50}]}]", Late);
        List<CapRound> shown = [];
        var watcher = new Watcher((round, _) =>
        {
            shown.Add(round.Caps);
            if (round.Round == 12)
                interrupt.Cancel();
        });

        await fixture.Host.RunAsync(scenario, new() { Folder = new(temp.Path), Watcher = watcher }, interrupt.Token);
        Assert.Equal(13, shown.Count);
        await fixture.Host.RunAsync(scenario, new() { Folder = new(temp.Path), Watcher = watcher });

        CapRound[] saved = [.. CapLog.Read(new(temp.Path), scenario.Regulator).Select(round => round.Caps)];
        Assert.Equal(shown.Select(round => round.Error), saved.Select(round => round.Error));
        Assert.Equal(shown.Select(round => round.Prices), saved.Select(round => round.Prices));
        Assert.Equal("round,episode,phase,\"total_a,\"\"b\",\"price_a,\"\"b\"", File.ReadLines(temp["caps.csv"]).First());
    }

    [Fact]
    public async Task The_baselines_charge_nothing_or_integrate_with_a_fixed_gain()
    {
        Played none = await PlayAsync("regulator.policy=none", "steer.rounds=30");
        Played integral = await PlayAsync("regulator.policy=integral", "regulator.gain=0.5");

        Assert.True(none.Summary is { SteerRounds: 30, FinalError: 12 });
        Assert.True(none.Summary.Caps is [{ Total: 40, Price: 0, Met: false, AtLimit: false }]);
        Assert.Equal([0, 1.5, 2.25], integral.Steering[..3].Select(round => round.Caps.Prices[0]));
    }

    [Fact]
    public async Task With_a_target_caps_are_only_watched()
    {
        string[] target = ["regulator.target=[7, 7, 7, null]", "regulator.policy=self_tuning"];

        Played watched = await PlayAsync(target);
        Played without = await PlayAsync([.. target, "regulator.caps=null"]);

        Assert.Equal(without.Bits, watched.Bits);
        Assert.True(watched.Summary is { Status: RunStatus.Converged, ByPrices: false, Caps: [{ Price: 0, Met: false }] });
        Assert.Contains("'all' is broken", Assert.Single(watched.Summary.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_total_that_could_overflow_ends_the_run_and_is_not_reported()
    {
        Played played = await PlayAsync("game.d=1e15");

        Assert.True(played.Summary is { Status: RunStatus.Diverged, Caps: [{ Total: null }] });
        Assert.Contains("overflow", played.Summary.Reason, StringComparison.Ordinal);
    }

    private static Scenario Load(params string[] sets) => new ScenarioSource(Alone, "alone.yaml", "").Load(sets);

    private Task<Played> PlayAsync(params string[] sets) => fixture.PlayAsync(Load(sets));
}
