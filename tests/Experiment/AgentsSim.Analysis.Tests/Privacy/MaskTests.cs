using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Games;
using AgentsSim.Scenarios;

namespace AgentsSim.Analysis.Tests.Privacy;

public class MaskTests
{
    private const int Draws = 20_000;
    private static readonly Payoff Truth = new(Q: 1.2, W: -0.8, D: 10);
    private static readonly MaskSettings Mask = new(Epsilon: 0.5, D: 2, W: 0.1, Q: 0.25);
    private static readonly byte[] Secret = Masking.SecretFromSeed(1);

    private static Payoff[] Masked(Payoff truth) =>
        [.. Enumerable.Range(0, Draws).Select(agent => Masked(truth, Mask, Secret, agent))];

    // Kolmogorov and Smirnov's distance from the standard Laplace law, scaled so that chance passes 1.95 once in 1,000 times.
    private static double FromLaplace(IEnumerable<double> sample) => Math.Sqrt(Draws) * sample.Order()
        .Select(
            (value, rank) =>
                Math.Abs((value < 0 ? Math.Exp(value) / 2 : 1 - (Math.Exp(-value) / 2)) - ((rank + 0.5) / Draws))).Max();

    [Fact]
    public void Each_mask_is_independent_laplace_noise_of_scale_difference_over_epsilon()
    {
        Payoff[] masked = Masked(Truth);
        double[] d = [.. masked.Select(each => (each.D - Truth.D) / 4)], w = [.. masked.Select(each => (each.W - Truth.W) / 0.2)];
        double[] q = [.. masked.Select(each => Math.Log(each.Q / Truth.Q) / 0.5)];

        Assert.All([d, w, q], noise => Assert.InRange(FromLaplace(noise), 0, 1.95));
        Assert.True(FromLaplace(d.Select(noise => 0.85 * noise)) > 1.95, "the test must notice too little noise");
        Assert.All(
            [(d, w), (d, q), (w, q)], pair => Assert.Equal(0, pair.Item1.Zip(pair.Item2, (a, b) => a * b).Average() / 2, 0.03));
    }

    [Fact]
    public void Values_that_differ_by_the_hidden_difference_are_told_apart_by_odds_of_e_to_the_epsilon()
    {
        double above = Masked(Truth with { D = 12 }).Count(each => each.D > 13), below = Masked(Truth).Count(each => each.D > 13);
        Assert.Equal(Mask.Epsilon, Math.Log(above / below), 0.05);
    }

    [Fact]
    public void The_last_bits_of_a_masked_value_do_not_depend_on_the_truth() =>
        Assert.All(Masked(Truth with { D = Math.PI }).Take(100), each => Assert.True(double.IsInteger(each.D * 32_768)));

    [Fact]
    public void A_mask_depends_on_the_secret_and_the_agent_and_leaves_other_parameters_alone()
    {
        Payoff masked = Masked(Truth, Mask, Secret, 3);
        Assert.Equal(masked, Masked(Truth, Mask, Masking.SecretFromSeed(1), 3));
        Assert.NotEqual(masked.D, Masked(Truth, Mask, Masking.SecretFromSeed(2), 3).D);
        Assert.Equal(Truth, Masked(Truth, Mask with { W = 0, Q = 0 }, Secret, 3) with { D = Truth.D });
    }

    [Fact]
    public void Masks_at_two_epsilons_do_not_cancel()
    {
        // Were the noise only rescaled, twice the second value less the first would be the truth.
        double Guess(int agent) =>
            (2 * Masked(Truth, Mask with { Epsilon = 1 }, Secret, agent).D) - Masked(Truth, Mask, Secret, agent).D;
        Assert.True(Enumerable.Range(0, 100).Average(agent => Math.Abs(Guess(agent) - Truth.D)) > 3);
    }

    [Theory]
    [InlineData(1e-9, 1e12)]
    [InlineData(1e12, 1e-320)]
    public void Extreme_settings_leave_a_playable_game(double epsilon, double difference)
    {
        for (int agent = 0; agent < 20; agent++)
        {
            Payoff masked = Masked(Truth, new(epsilon, difference, difference, difference), Secret, agent);
            Assert.True(masked.Q > 0 && double.IsFinite(masked.Q + masked.W + masked.D));
        }
    }

    [Fact]
    public void Regret_is_the_payoff_lost_against_the_true_best_response()
    {
        Scenario market = Play.Market();
        PrivacyRecord record = PrivacyRecord.Of(market);
        double[] target = market.Regulator.Target, unmasked = market.Game.InterventionsHolding(target);
        for (int agent = 0; agent < target.Length; agent++)
        {
            Payoff truth = market.Game.PayoffOf(agent);
            double s = market.Game.Network.Aggregate(agent, target), u = unmasked[agent] + record.InterventionShift[agent];
            Assert.Equal(target[agent], Masked(truth, market.Mask, Secret, agent).BestResponse(s, u), 1e-12);
            Assert.Equal(
                truth.Utility(truth.BestResponse(s, u), s, u) - truth.Utility(target[agent], s, u), record.Regret[agent], 1e-12);
        }
        Assert.Equal((1, 3), (record.Epsilon, record.EpsilonTotal));
    }

    [Fact]
    public void A_budget_is_blamed_on_the_masks_only_if_it_would_do_without_them()
    {
        static string Trouble(string budget, string epsilon) =>
            PrivacyRecord.Of(Play.Market("regulator.budget=" + budget, "privacy.mask.epsilon=" + epsilon)).BudgetTrouble();
        Assert.Contains("masks have made the budget too small", Trouble("[-5, 5]", "0.1"), StringComparison.Ordinal);
        Assert.Null(Trouble("[-5, 5]", "100"));
        Assert.Null(Trouble("[50, 60]", "1"));
    }

    [Fact]
    public void No_guarantee_is_claimed_when_the_start_comes_from_true_parameters() =>
        Assert.Contains("void", PrivacyRecord.Of(Play.Market("game.x0=nash")).Guarantee(), StringComparison.Ordinal);

    private static Payoff Masked(Payoff truth, MaskSettings mask, byte[] secret, int agent) =>
        Masking.Apply(truth, Masking.For(mask, secret, agent));
}
