using AgentsSim.Design.Tests.Support;
using CsCheck;

namespace AgentsSim.Design.Tests;

[Trait("Speed", "Slow")]
public class NoiseTests
{
    private static readonly KnownGame Game = KnownGame.Random(8);
    private static readonly ProbeLog Noisy = Game.Probe(400, noise: 0.005);

    [Fact]
    public void A_certificate_from_noisy_data_is_never_false()
    {
        int certified = 0, refused = 0;
        Seeded.Check(
            Gen.Select(Gen.Int[1, 7], Gen.Double[0.3, 1.4], Gen.Int[-40, -3], Gen.Int[0, 80], Gen.Bool, Gen.Int[0, 1000]), 200,
            drawn =>
            {
                (int agents, double radius, int decibels, int spare, bool budget, int seed) = drawn;
                KnownGame game = KnownGame.Random(agents, radius, seed);
                double noise = Math.Pow(10, decibels / 10.0);
                ProbeLog log = game.Probe(4 * agents + 2 + spare, noise, guard: 1e4, seed);
                var options = new DesignOptions { NoiseBound = noise, Budget = budget ? game.Budget(12) : null };
                ControllerDesign design = Designer.Design(log, game.Target, options);

                Assert.Null(design.SuggestedNoiseBound);
                Assert.Equal(design.Certified, Designer.Verify(design, log).Holds);
                if (design.Certified)
                    game.Confirms(design);
                _ = design.Certified ? certified++ : refused++;
            });
        Assert.InRange(certified, 100, 190);
    }

    [Theory]
    [InlineData(DesignMethod.Structured, false)]
    [InlineData(DesignMethod.Structured, true)]
    [InlineData(DesignMethod.Sdp, false)]
    [InlineData(DesignMethod.Sdp, true)]
    public void A_true_bound_is_certified_and_its_cost_is_stated(DesignMethod method, bool budget)
    {
        ControllerDesign design = Designer.Design(
            Noisy, Game.Target, new() { NoiseBound = 0.005, Method = method, Budget = budget ? Game.Budget(8) : null });

        Game.Confirms(design);
        Assert.True(design is { StartCertified: true, Decay: 0.9 });
        Assert.Equal(method, design.Method);
        Assert.InRange(design.UStarError!.Max(), 1e-3, 0.1);
        Assert.Contains("u* uncertain by up to", Assert.Single(design.Warnings.Except(design.Fit.Warnings)));
    }

    [Fact]
    public void Every_game_that_fits_the_log_within_the_bound_is_covered_and_not_only_the_true_one()
    {
        // The log is exact, so all of the bound is left for games that differ from the true one.
        const double Bound = 0.02;
        ProbeLog log = Game.Probe(100);
        ControllerDesign design = Designer.Design(log, Game.Target, new() { NoiseBound = Bound, Budget = Game.Budget(8) });
        double largest = log.Episodes[0].Actions.Max(x => x.Max(Math.Abs));

        foreach (double sign in (double[])[-1, 1])
        {
            double[] q = [.. Game.Q.Select(each => 1 / (1 / each + sign * Bound / 2))];
            (Game with { Q = q, D = [.. Game.D.Select((d, n) => d / Game.Q[n] * q[n])] }).Confirms(design);
            (Game with { Coupling = Game.Coupling + sign * Bound / largest / Game.Agents }).Confirms(design);
        }
    }

    [Theory]
    [InlineData(DesignMethod.Structured)]
    [InlineData(DesignMethod.Sdp)]
    public void Noise_that_pole_placement_cannot_bear_is_met_by_robust_gains(DesignMethod method)
    {
        ProbeLog log = Game.Probe(400, noise: 0.15);
        ControllerDesign design = Designer.Design(log, Game.Target, new() { NoiseBound = 0.15, Decay = 0.9, Method = method });

        Game.Confirms(design);
        Assert.NotNull(design.Lyapunov.Multiplier);
    }

    [Fact]
    public void Without_a_bound_the_gains_work_but_are_not_certified()
    {
        ControllerDesign design = Designer.Design(Noisy, Game.Target);

        Assert.True(design is { Certified: false, StartCertified: false });
        Assert.Equal(0.005 / Math.Sqrt(3), design.Residual!.Value, 0.0004);
        Assert.InRange(design.SuggestedNoiseBound!.Value, 0.005, 0.01);
        Assert.Contains("--noise-bound", design.WhyNotCertified, StringComparison.Ordinal);
        Assert.Contains("max_delay", design.WhyNotCertified, StringComparison.Ordinal);
        Assert.InRange(Game.RelativeError(Game.Steer(design, 100).Last()), 0, 1e-9);
        Game.Confirms(Designer.Design(Noisy, Game.Target, new() { NoiseBound = design.SuggestedNoiseBound }));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    [InlineData(0.004)]
    [InlineData(0.0047)]
    public void A_bound_that_the_log_contradicts_is_reported(double bound)
    {
        ControllerDesign design = Designer.Design(Noisy, Game.Target, new() { NoiseBound = bound });

        Assert.False(design.Certified);
        Assert.StartsWith("The log contradicts the noise bound", design.WhyNotCertified, StringComparison.Ordinal);
    }

    [Fact]
    public void One_outlier_contradicts_a_bound_that_the_rest_keeps()
    {
        ProbeLog log = Game.Probe(400, noise: 0.001);
        log.Episodes[0].Actions[^1][2] += 0.02;

        Assert.Contains(
            "agent 3", Designer.Design(log, Game.Target, new() { NoiseBound = 0.005 }).WhyNotCertified, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Too_wide_a_bound_gets_the_fitted_games_gains_and_no_certificate(bool budget)
    {
        ControllerDesign design =
            Designer.Design(Noisy, Game.Target, new() { NoiseBound = 3, Budget = budget ? Game.Budget(8) : null });

        Assert.False(design.Certified);
        Assert.Contains("larger interventions", design.WhyNotCertified, StringComparison.Ordinal);
        Assert.InRange(Game.RelativeError(Game.Steer(design, 300).Last()), 0, 1e-9);
    }

    [Theory]
    [InlineData(0.8, false)]
    [InlineData(0.8, true)]
    [InlineData(1.3, false)]
    [InlineData(1.3, true)]
    public void A_log_rounded_to_six_decimals_gives_nearly_the_same_gains(double radius, bool budget)
    {
        KnownGame game = KnownGame.Random(8, radius);
        ProbeLog log = game.Probe(100, guard: 1000);
        static double[][] Round(IReadOnlyList<double[]> rounds) =>
            [.. rounds.Select(values => values.Select(value => Math.Round(value, 6)).ToArray())];
        ProbeLog rounded =
            log with { Episodes = [.. log.Episodes.Select(each => new Episode(Round(each.Actions), Round(each.Interventions)))] };
        var options = new DesignOptions { Budget = budget ? game.Budget(8) : null };
        ControllerDesign exact = Designer.Design(log, game.Target, options);
        ControllerDesign plain = Designer.Design(rounded, game.Target, options);
        ControllerDesign bounded = Designer.Design(rounded, game.Target, options with { NoiseBound = plain.SuggestedNoiseBound });

        Assert.False(plain.Certified);
        game.Confirms(bounded);
        Assert.InRange((plain.Law.Gain() - exact.Law.Gain()).FrobeniusNorm(), 0, 1e-4 * exact.Law.Gain().FrobeniusNorm());
        Assert.InRange((bounded.Law.Gain() - exact.Law.Gain()).FrobeniusNorm(), 0, 1e-2 * exact.Law.Gain().FrobeniusNorm());
    }

    [Fact]
    public void Noise_is_certified_beyond_the_sizes_of_an_SDP()
    {
        KnownGame game = KnownGame.Random(64);

        game.Confirms(
            Designer.Design(game.Probe(800, noise: 0.002), game.Target, new() { NoiseBound = 0.002, Budget = game.Budget(8) }));
    }
}
