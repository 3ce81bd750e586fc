using AgentsSim.Core;
using AgentsSim.Design.Diagnosis;
using AgentsSim.Design.Tests.Delays;
using AgentsSim.Design.Tests.Sparse;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests.Quality;

public class FitQualityTests
{
    private static readonly KnownGame Game = KnownGame.Random(5, radius: 0.6).Holding([1, -1, 0.5, 0, -0.5]);

    [Fact]
    public void A_good_noisy_log_raises_no_warning_and_bears_a_target()
    {
        FitQuality fit = Designer.Design(Game.Probe(80, noise: 0.05), Game.Target).Fit;

        Assert.Empty(fit.Warnings);
        Assert.Null(fit.WhyTooPoor);
        Assert.True(fit.HeldOutError < 0.1 * fit.NoChangeError);
        Assert.Equal(0.6, fit.SpectralRadius, 0.02);
    }

    [Theory]
    [InlineData(false, "2 of 5 agents ('2', '4')")]
    [InlineData(true, "3 of 5 agents ('1', '3', '5')")]
    public void Wrong_signs_are_counted_and_named(bool taxes, string named)
    {
        KnownGame game = (Game with { Q = [1, -1, 1, -1, 1] }).Holding(Game.UStar);

        ControllerDesign design = Designer.Design(game.Probe(80, noise: 0.5), game.Target, new() { Taxes = taxes });

        string warning = Assert.Single(design.Warnings, each => each.Contains($"wrong sign for {named}"));
        Assert.Equal(taxes, warning.Contains("--taxes"));
        Assert.Contains(FitWords.Causes, design.Warnings);
        Assert.Contains(named, design.Fit.WhyTooPoor);
    }

    [Fact]
    public void An_extrapolated_u_star_is_named_and_does_not_count_against_the_fit()
    {
        KnownGame game = Game.Holding([0, 5, 0, 0, -3]);

        ControllerDesign design = Designer.Design(game.Probe(80, noise: 0.01), game.Target);

        Assert.Equal(["2", "5"], design.Fit.Extrapolated);
        Assert.StartsWith("u* is an extrapolation for 2 of 5 agents ('2', '5')", Assert.Single(design.Warnings));
        Assert.Null(design.Fit.WhyTooPoor);
    }

    [Fact]
    public void The_regulators_own_probe_gets_the_same_warnings()
    {
        KnownGame game = Game.Holding([0, 5, 0, 0, -3]);
        ProbeLog log = game.Probe(80, noise: 0.01);
        log = log with { Episodes = [log.Episodes[0] with { Probe = ProbeKind.Random }] };

        ControllerDesign design = Designer.Design(log, game.Target);

        Assert.StartsWith("u* is an extrapolation for 2 of 5 agents", Assert.Single(design.Warnings));
    }

    [Fact]
    public void A_game_that_is_truly_unstable_is_named_so_and_bears_a_target()
    {
        KnownGame game = KnownGame.UnstableFirms;

        FitQuality fit = Designer.Design(game.Probe(80, noise: 0.01, guard: 100), game.Target).Fit;

        Assert.Equal(1.182, fit.SpectralRadius, 0.005);
        Assert.Contains(fit.Warnings, warning => warning.Contains("The fitted game is unstable"));
        Assert.Null(fit.WhyTooPoor);
    }

    [Fact]
    public void The_radius_of_a_delayed_game_is_that_of_its_delayed_play()
    {
        ProbeLog log = (new TimedGame(Game).Delayed(neighbor: 1, intervention: 0) with { Noise = 0.01 }).Probe(120);

        FitQuality fit = Designer.Design(log, Game.Target, new() { MaxDelay = 1 }).Fit;

        Assert.Equal(Math.Sqrt(0.6), fit.SpectralRadius, 0.005);
    }

    [Fact]
    public void A_panel_with_a_trend_and_prices_that_answer_demand_is_too_poor()
    {
        // Prices lower sales in all six markets. Demand grows in the first, and in the second the seller sees a shock coming.
        var random = new Random(1);
        List<double[]> sales = [[.. Enumerable.Repeat(100.0, 6)]];
        List<double[]> prices = [];
        for (int year = 0; year < 40; year++)
        {
            double[] shocks = [.. sales[0].Select(_ => 6 * (random.NextDouble() - 0.5))];
            prices.Add([.. shocks.Select((shock, n) => 20 + (n == 1 ? 0.5 * shock : 4 * random.NextDouble()))]);
            sales.Add([.. shocks.Select((shock, n) => 120 - prices[^1][n] + shock + (n == 0 ? 5 * Math.Pow(1.1, year) : 0))]);
        }
        var log = new ProbeLog(new NumberedNames(6), [new(sales, prices)]);
        var options = new DesignOptions { Taxes = true, Network = new(new int[7], []) };

        ControllerDesign design = Designer.Design(log, [.. sales[0].Select(_ => 70.0)], options);

        Assert.Equal(["2"], design.Fit.WrongSign);
        Assert.Equal(["1"], design.Fit.Explosive);
        Assert.NotEmpty(design.Fit.Extrapolated);
        Assert.Matches("wrong sign.*unstable", design.Fit.WhyTooPoor);
        Assert.Matches("trends, omitted variables.*prices answer demand", design.Warnings[^1]);
    }

    [Fact]
    public void Actions_that_ignore_the_interventions_are_too_poor_although_their_mean_beats_no_change()
    {
        KnownGame deaf = Game with { Q = [1e9, 1e9, 1e9, 1e9, 1e9] };

        FitQuality fit = Designer.Design(deaf.Probe(200, noise: 1), deaf.Target, deaf.Knowing()).Fit;

        Assert.True(fit.HeldOutError < fit.NoChangeError);
        Assert.Equal(5, fit.WrongSign.Count + fit.UnclearSign.Count);
        Assert.NotNull(fit.WhyTooPoor);
    }

    [Fact]
    public void A_game_that_changes_in_the_held_out_rounds_is_too_poor()
    {
        ProbeLog before = Game.Probe(60, noise: 0.05);
        ProbeLog after = (Game with { D = [.. Game.D.Select(d => d + 30)] }).Probe(40, noise: 0.05, seed: 2);
        var late = new Episode([.. after.Episodes[0].Actions.Skip(20)], [.. after.Episodes[0].Interventions.Skip(20)]);

        FitQuality fit = Designer.Design(before with { Episodes = [before.Episodes[0], late] }, Game.Target).Fit;

        Assert.Contains("no better than \"no change\"", fit.WhyTooPoor);
        Assert.Contains(fit.Warnings, warning => warning.Contains("no better than \"no change\" for 5 of 5 agents"));
    }

    [Fact]
    public void A_rounded_log_that_ends_at_rest_bears_a_target_although_no_change_is_perfect_there()
    {
        Episode probe = Game.Probe(40).Episodes[0];
        List<double[]> actions = [.. probe.Actions];
        List<double[]> issued = [.. probe.Interventions];
        while (issued.Count < 160)
        {
            issued.Add(Game.UStar);
            actions.Add(Game.Step(actions[^1], Game.UStar));
        }
        double[][] rounded = [.. actions.Select(round => Array.ConvertAll(round, x => Math.Round(x, 4)))];

        FitQuality fit = Designer.Design(new(new NumberedNames(5), [new(rounded, issued)]), Game.Target).Fit;

        Assert.Equal(0, fit.NoChangeError);
        Assert.Null(fit.WhyTooPoor);
    }

    [Fact]
    public void A_loose_fit_that_no_round_can_test_is_too_poor()
    {
        Assert.Contains("no rounds to spare", PoorFit.Why(new() { HeldOutRounds = 0 }, agents: 5));
        Assert.Null(PoorFit.Why(new() { HeldOutRounds = 0, Close = true }, agents: 5));
    }
}
