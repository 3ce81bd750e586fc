using AgentsSim.Analysis.Privacy.Audits;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Games;
using CsCheck;

namespace AgentsSim.Analysis.Tests.Privacy;

public class AuditTests
{
    private static readonly Game Market = Play.Market().Game;

    private static void AssertKnowsAll(AuditRecord audit, double within = 1e-9)
    {
        Assert.True(audit.Exact);
        Assert.All([audit.Error.Q, audit.Error.D.Value, audit.Error.Coupling.Value], error => Assert.InRange(error, 0, within));
        Assert.Equal((audit.Links.Real, 0), (audit.Links.Found, audit.Links.Spurious));
    }

    [Fact]
    public void An_exact_log_gives_everything_away_whether_or_not_the_game_is_stable() =>
        Gen.Select(Gen.Int[2, 30], Gen.Double[0.2, 2], Gen.Int[0, 1000]).SampleSeeded(
            (agents, radius, seed) =>
                AssertKnowsAll(new Play(Play.Random(agents, radius, seed), (3 * agents) + 5) { Guard = 1000 }.Audit()),
            count: 40);

    [Fact]
    public void Rounds_that_have_blown_up_do_not_bury_the_early_ones() =>
        AssertKnowsAll(new Play(Play.Random(4, 1.5, seed: 1), 300).Audit(), within: 1e-7);

    [Theory]
    [InlineData(0.4, 1, 0, 0)]
    [InlineData(0, 0.5, 0, 0)]
    [InlineData(0, 1, 2, 1)]
    [InlineData(0.3, 0.7, 1, 3)]
    public void Timing_is_no_defense(double inertia, double activation, int neighborDelay, int interventionDelay) =>
        AssertKnowsAll(
        new Play(
            Market, 300)
        {
            Inertia = inertia,
            Activation = activation,
            NeighborDelay = neighborDelay,
            InterventionDelay = interventionDelay
        }.Audit(),
        within: 1e-7);

    [Fact]
    public void Noise_is_averaged_away_by_a_log_ten_times_as_long()
    {
        AuditRecord shorter = new Play(Market, 200) { Noise = 0.1 }.Audit(),
            longer = new Play(Market, 2000) { Noise = 0.1 }.Audit();
        Assert.False(longer.Exact);
        Assert.InRange(longer.MeanError.Q / shorter.MeanError.Q, 0.1, 0.55);
        Assert.InRange(longer.MeanError.D.Value / shorter.MeanError.D.Value, 0.1, 0.55);
        Assert.Equal(new LinkScore(17, 17, 0), longer.Links);
        Assert.True(longer.Growth[^1].Error.Coupling < 0.1 * longer.Growth[0].Error.Coupling);
    }

    [Fact]
    public void A_mask_is_not_averaged_away_and_hides_no_link()
    {
        Game masked = MaskedGame.Of(Play.Market());
        AuditRecord shorter = new Play(masked, 200).Audit(Market), longer = new Play(masked, 2000).Audit(Market);
        Assert.True(shorter.MeanError is { D: > 0.3, Q: > 0.01, Coupling: > 0.005 });
        Assert.Equal(shorter.MeanError.D.Value, longer.MeanError.D.Value, 1e-9);
        Assert.Equal(shorter.MeanError.Q, longer.MeanError.Q, 1e-9);
        Assert.InRange(longer.ErrorFromMasked.D.Value, 0, 1e-9);
        Assert.Equal(new LinkScore(17, 17, 0), longer.Links);
    }

    [Fact]
    public void A_log_too_short_for_the_couplings_may_still_give_q_and_d()
    {
        Game game = Play.Random(200, 0.5, seed: 1);
        AuditRecord audit = new Play(game, 3) { Guard = 0 }.Audit();
        Assert.Equal(InferenceMethod.FirstRounds, audit.Method);
        Assert.True(audit.Error is { Q: < 1e-9, D: < 1e-9, Coupling: null });
    }

    [Fact]
    public void A_log_that_determines_nothing_says_what_it_lacks()
    {
        static string Why(ProbeLog log) =>
            Assert.Throws<DesignException>(() => ParameterEstimate.Of(log, 0, default)).Message;
        Assert.Contains("need 11", Why(new Play(Market, 10).Log()), StringComparison.Ordinal);

        ProbeLog log = new Play(Market, 60).Log();
        foreach (double[] issued in log.Episodes[0].Interventions)
            issued[2] = 1;
        Assert.Contains("'Cedar' is constant", Why(log), StringComparison.Ordinal);
    }

    [Fact]
    public void The_truth_is_matched_to_the_log_by_name()
    {
        Game reversed = Scoring.InOrderOf([.. Market.Network.Names.Reverse()], Market, "truth");
        Assert.Equal(Market.D.Reverse(), reversed.D);
        Assert.Equal(Scoring.CouplingOf(Market, 0).Reverse(), Scoring.CouplingOf(reversed, 7));
        Assert.Throws<InputException>(() => Scoring.InOrderOf([.. Market.Network.Names.Skip(1), "Pine"], Market, "truth"));
    }
}
