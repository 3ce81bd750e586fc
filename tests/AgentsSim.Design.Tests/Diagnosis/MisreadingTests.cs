using AgentsSim.Design.Diagnosis;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests.Diagnosis;

public class MisreadingTests
{
    private static readonly KnownGame Game = KnownGame.Random(4);

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void The_other_alignment_and_reversed_time_are_named(double noise)
    {
        Logged log = Logged.Of(Game, noise: noise);

        AssertExplained(log.InSameRow().Design(), "Give --same-row", noise);
        AssertExplained(log.Design(sameRow: true), "Leave out --same-row", noise);
        AssertExplained(log.Reversed().Design(), "from the newest to the oldest", noise);
        AssertExplained(log.InSameRow().Reversed().Design(sameRow: true), "from the newest to the oldest", noise);
    }

    [Fact]
    public void The_other_alignment_is_named_where_it_leaves_no_fit_at_all()
    {
        KnownGame star = Game with { Coupling = Game.Coupling.MapIndexed((n, m, _) => (n == 0) != (m == 0) ? -0.3 : 0) };

        AssertExplained(Logged.Of(star).InSameRow().Design(), "Give --same-row", game: star);
    }

    [Fact]
    public void A_log_that_fits_only_as_its_own_mirror_image_is_not_certified() =>
        AssertExplained(Logged.Of(Game).InSameRow().Reversed().Design(), "and give --same-row");

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    public void Wrong_cells_are_named_with_their_rows(double noise)
    {
        Logged slips = Logged.Of(Game, noise: noise), codes = Logged.Of(Game, noise: noise);
        Logged issued = Logged.Of(Game, noise: noise);
        (slips.X[12][1], slips.X[40][3]) = (71.5, slips.X[40][3] + 2);
        foreach (int round in (int[])[5, 11, 17, 23, 31, 44])
            codes.X[round][2] = -999;
        issued.U[20][0] = 150;

        AssertExplained(slips.Design(), "agent 2 has 71.5 in row 12, where the other rounds", noise);
        AssertExplained(slips.Design(), "in row 40", noise);
        AssertExplained(codes.Design(), "-999 in row 5, row 11, row 17, row 23, row 31, row 44", noise);
        AssertExplained(issued.Design(), "the intervention in row 20", noise);
    }

    [Fact]
    public void Several_causes_are_found_one_after_another()
    {
        Logged log = Logged.Of(Game).InSameRow();
        log.X[30][0] = -99;

        AssertExplained(log.Design(), "-99 in row 30");
        AssertExplained(log.Design(), "Give --same-row");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void Clipping_is_named_with_the_bounds_that_explain_it(double noise)
    {
        double[] none = [double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity];
        KnownGame game = (Game with { Target = [1, 5, 5, 5] }).Holding([0.5, 0, 0, 0]);
        Logged floored = Logged.Of(game, 100, noise, new([0, 0, 0, 0], none));
        Logged capped = Logged.Of(game, 100, noise, new([-99, -99, -99, -99], [2, .. none[1..]]));

        AssertExplained(floored.Design(), "Give --bounds=0,inf", noise, game);
        AssertExplained(floored.Design(new() { NoiseBound = 2 }), "agent 1 at 0 in", noise, game);
        AssertExplained(capped.Design(), "--bounds-min=-inf --bounds-max=2,inf,inf,inf", noise, game);
    }

    [Fact]
    public void A_large_log_is_fitted_again_only_on_a_sign_of_the_cause()
    {
        KnownGame game = KnownGame.Random(3);
        Logged log = Logged.Of(game, rounds: 50_000);

        Assert.False(Trials.IsCheap(log.Read()));
        Assert.False(Alignment.IsSuspect(log.Read()) || Clipping.IsSuspect(log.Read()) || BadValues.IsSuspect(log.Read()));
        AssertExplained(log.InSameRow().Design(), "Give --same-row", game: game);
    }

    [Fact]
    public void Noise_and_rounding_are_given_no_other_cause() => Assert.All(Enumerable.Range(1, 150), seed =>
    {
        int agents = 1 + (seed % 5), decimals = seed % 3, rounds = (3 * agents) + 2 + (seed % 7 * seed % 40);
        Logged log = Logged.Of(KnownGame.Random(agents, 0.8, seed), rounds, noise: seed % 4 * 0.15, seed: seed);
        log = seed % 2 == 0 ? log.Mapped(x => Math.Round(x, decimals), u => Math.Round(u, decimals)) : log;

        Assert.Null(Misreading.Of(DesignRequest.Of(log.Read(), log.Game.Target, new(), null, default))?.Findings[0].Words);
    });

    [Fact]
    public void A_bound_that_covers_a_slip_is_still_certified()
    {
        Logged log = Logged.Of(Game, 200, noise: 0.0001);
        log.X[^1][0] += 0.01;

        Game.Confirms(log.Design(new() { NoiseBound = 0.011 }));
    }

    private static void AssertExplained(ControllerDesign design, string cause, double noise = 0, KnownGame game = null)
    {
        game ??= Game;
        Assert.False(design.Certified);
        Assert.Contains(cause, design.WhyNotCertified, StringComparison.Ordinal);
        Assert.DoesNotContain("--noise-bound", design.WhyNotCertified, StringComparison.Ordinal);
        Assert.All(game.UStar.Zip(design.UStar), pair => Assert.Equal(pair.First, pair.Second, 1e-8 + (3 * noise)));
        Assert.InRange(game.RelativeError(game.Steer(design, 200).Last()), 0, 1e-6);
    }
}
