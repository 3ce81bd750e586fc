using System.Globalization;
using AgentsSim.Design.Diagnosis;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests.Diagnosis;

public class MisfitTests
{
    private static readonly KnownGame Game = KnownGame.Random(3);

    [Theory]
    [InlineData("F1", "1 decimal")]
    [InlineData("F4", "4 decimals")]
    [InlineData("G5", "5 digits")]
    [InlineData("single", "single precision")]
    public void The_bound_of_a_rounded_log_covers_its_true_errors(string format, string words) =>
        Assert.All(Enumerable.Range(1, 10), seed =>
        {
            double Round(double value) => format == "single"
                ? (float)value
                : double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            Logged log = Logged.Of(Game, rounds: 12, seed: seed).Mapped(Round, Round);
            ControllerDesign design = log.Design();
            double worst = Enumerable.Range(0, 11)
                .Max(k => Game.Step(log.X[k], log.U[k]).Zip(log.X[k + 1], (best, logged) => Math.Abs(best - logged)).Max());

            Assert.Contains($"Rounding to {words} explains that", design.WhyNotCertified, StringComparison.Ordinal);
            Assert.InRange(design.SuggestedNoiseBound!.Value, worst, 30 * worst);
        });

    [Fact]
    public void Rounded_actions_that_stand_still_are_no_missed_revisions()
    {
        Logged log = Logged.Of(Game, noise: 0.002);
        log = new(Game, [.. log.X, .. Enumerable.Repeat(Game.Target, 20)], [.. log.U, .. Enumerable.Repeat(Game.UStar, 20)]);
        ProbeLog rounded = log.Mapped(x => Math.Round(x, 4), u => Math.Round(u, 4)).Read().Without([(0, 59)]);

        Assert.Contains("--noise-bound", Designer.Design(rounded, Game.Target).WhyNotCertified, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null, 0, DesignMethod.Auto)]
    [InlineData(0.005, 0, DesignMethod.Auto)]
    [InlineData(null, 1, DesignMethod.Auto)]
    [InlineData(null, 0, DesignMethod.Diagonal)]
    public void A_budget_is_refused_only_beyond_the_error_of_u_star(double? bound, int delay, DesignMethod method)
    {
        KnownGame game = Game.Holding([1, 1, 1]);
        Logged log = Logged.Of(game, 100, noise: 0.005);
        var options = new DesignOptions { NoiseBound = bound, MaxDelay = delay, Method = method };
        double estimate = log.Design(options).UStar.Max();

        Assert.False(log.Design(options with { Budget = game.Budget(estimate - 1e-5) }).Certified);
        Assert.Equal(
            DesignFailure.BudgetTooSmall,
            Assert.Throws<DesignException>(() => log.Design(options with { Budget = game.Budget(0.3) })).Reason);
    }

    [Fact]
    public void A_target_far_outside_the_logged_actions_is_warned_of()
    {
        Logged log = Logged.Of(Game);

        Assert.Empty(log.Design().Warnings);
        Assert.Contains(
            "far outside the logged actions: agent 2 is to reach 35,",
            Assert.Single(Designer.Design(log.Read(), [Game.Target[0], 35, Game.Target[2]]).Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(DesignMethod.Auto, 0, 60)]
    [InlineData(DesignMethod.Sdp, 0, 60)]
    [InlineData(DesignMethod.Auto, 1, 60)]
    [InlineData(DesignMethod.Diagonal, 0, 60)]
    [InlineData(DesignMethod.Diagonal, 1, 200)]
    public void Taxes_give_the_same_design_with_the_other_sign(DesignMethod method, int maxDelay, int rounds)
    {
        Logged subsidies = Logged.Of(Game, rounds), taxes = subsidies.Mapped(x => x, u => -u);
        var options = new DesignOptions { Method = method, MaxDelay = maxDelay, Budget = new([-5, -5, -5], [9, 9, 9]) };
        ControllerDesign paid = subsidies.Design(options);
        ControllerDesign levied = taxes.Design(options with { Taxes = true, Budget = new([-9, -9, -9], [5, 5, 5]) });

        Assert.Equal((true, paid.Certified), (levied.Taxes, levied.Certified));
        Assert.Equal(paid.Warnings, levied.Warnings);
        Assert.Equal(paid.Margins, levied.Margins);
        Assert.InRange((paid.Law.Gain() + levied.Law.Gain()).FrobeniusNorm(), 0, 1e-6);
        Assert.All(paid.Z0.Zip(levied.Z0), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
    }

    [Fact]
    public void A_sign_that_the_log_contradicts_is_warned_of()
    {
        Logged log = Logged.Of(Game);

        Assert.Contains(
            "leave out --taxes", Assert.Single(log.Design(new() { Taxes = true }).Warnings), StringComparison.Ordinal);
        Assert.Contains("as a tax does", Assert.Single(log.Mapped(x => x, u => -u).Design().Warnings), StringComparison.Ordinal);
    }
}
