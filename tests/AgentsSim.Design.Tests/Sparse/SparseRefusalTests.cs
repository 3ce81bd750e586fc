using AgentsSim.Common;
using AgentsSim.Design.Tests.Support;
using CsCheck;

namespace AgentsSim.Design.Tests.Sparse;

/// <summary>What a declared network cannot be certified on.</summary>
public class SparseRefusalTests
{
    private static readonly KnownGame Game = KnownGame.Random(12, radius: 0.8);

    private static readonly Gen<(int, double, int, bool)> Games =
        Gen.Select(Gen.Int[4, 12], Gen.Double[0.3, 2], Gen.Int[1, 10_000], Gen.Bool);

    [Fact]
    public void A_link_that_is_missing_or_of_another_weight_is_found_and_its_agent_named() =>
        Games.SampleSeeded((agents, radius, seed, weights) =>
        {
            KnownGame game = SparseGames.Varied(agents, radius, seed);
            DesignOptions options = game.Knowing(weights);
            (int n, int m) = weights ? (0, 1) : (1 + (seed % (agents - 2)), agents - 1);
            game.Coupling[n, m] += 1e-6;
            ControllerDesign design = Designer.Design(game.Planned(options, seed: seed), game.Target, options);

            Assert.False(design.Certified || design.StartCertified);
            Assert.Contains($"for agent {n + 1} (1 of {agents})", design.WhyNotCertified, StringComparison.Ordinal);
        }, count: 30);

    [Fact]
    public void Links_that_do_not_exist_do_no_harm()
    {
        KnownGame denser = Game with { Coupling = Game.Coupling.MapIndexed((_, m, value) => m < 3 ? 1 : value) };
        Game.Confirms(Designer.Design(Game.Planned(denser.Knowing()), Game.Target, denser.Knowing()));
    }

    [Fact]
    public void A_log_needs_spare_rounds_and_restarts_do_not_count_as_such()
    {
        DesignOptions options = Game.Knowing(weights: true);
        DesignException Refusal(ProbeLog log) => Assert.Throws<DesignException>(() => Designer.Design(log, Game.Target, options));

        Assert.Equal((DesignFailure.TooLittleData, 6), (Refusal(Game.Probe(5)).Reason, Refusal(Game.Probe(5)).RoundsNeeded));
        Game.Confirms(Designer.Design(Game.Probe(6), Game.Target, options));
        ProbeLog restarted =
            Game.Probe(3) with { Episodes = [.. Game.Probe(3).Episodes, .. Game.Probe(9, guard: 0, seed: 2).Episodes] };
        Assert.Contains("3 start from different actions", Refusal(restarted).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_agent_whose_intervention_never_changes_is_named()
    {
        ProbeLog log = Game.Probe(30);
        foreach (double[] issued in log.Episodes[0].Interventions)
            issued[4] = 1;
        DesignException refusal = Assert.Throws<DesignException>(() => Designer.Design(log, Game.Target, Game.Knowing()));

        Assert.Equal(DesignFailure.UnexcitingData, refusal.Reason);
        Assert.Contains("for agent 5:", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Undeclared_noise_lengthens_the_probe_and_the_suggested_bound_gives_a_certificate()
    {
        ProbeLog log = Game.Planned(Game.Knowing(), noise: 0.002);
        ControllerDesign plain = Designer.Design(log, Game.Target, Game.Knowing());

        Assert.Equal(Designer.RecommendedRounds(12, Game.Knowing() with { NoiseBound = 1 }), log.Rounds);
        Assert.False(plain.Certified);
        Assert.InRange(Game.RelativeError(Game.Steer(plain, 100).Last()), 0, 1e-9);
        Game.Confirms(Designer.Design(log, Game.Target, Game.Knowing() with { NoiseBound = plain.SuggestedNoiseBound }));
        Assert.Contains(
            "within the noise bound 0.0015",
            Designer.Design(log, Game.Target, Game.Knowing() with { NoiseBound = 0.0015 }).WhyNotCertified,
            StringComparison.Ordinal);
    }

    [Fact]
    public void The_certificate_assumes_the_links_and_covers_no_delay()
    {
        ControllerDesign design = Designer.Design(Game.Probe(30), Game.Target, Game.Knowing());

        Assert.StartsWith("Responses are linear", design.Statement.Assumes[0], StringComparison.Ordinal);
        Assert.StartsWith("The declared links", design.Statement.Assumes[1], StringComparison.Ordinal);
        Assert.Null(design.WhyNotCovered([new("inertia", "inertia")]));
        Assert.NotNull(design.WhyNotCovered([new("inertia", "inertia") { OnlyWhileSteering = true }]));
        Assert.NotNull(design.WhyNotCovered([new("neighbor_delay", "delays") { Least = 0, Most = 1 }]));
    }

    [Fact]
    public void A_huge_hub_needs_its_weights_and_a_huge_game_no_budget()
    {
        const int Agents = 20_000;
        var star = new KnownNetwork([0, .. Enumerable.Repeat(Agents - 1, Agents)], [.. Enumerable.Range(1, Agents - 1)]);
        var weighted = new DesignOptions { Network = star with { Weights = [.. star.Sources.Select(_ => 1.0)] } };
        static string Refusal(DesignOptions options) =>
            Assert.Throws<InputException>(() => Designer.RequireFeasibleSize(Agents, options)).Message;

        Assert.Contains("hears 19999 others", Refusal(new() { Network = star }), StringComparison.Ordinal);
        Designer.RequireFeasibleSize(Agents, weighted);
        Assert.Equal(9, Designer.RecommendedRounds(Agents, weighted));
        Assert.Contains("dense matrices", Refusal(weighted with { Budget = new([], []) }), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new[] { 0, 1 }, new[] { 1 }, "row starts")]
    [InlineData(new[] { 0, 1, 1 }, new[] { 0 }, "other agents")]
    [InlineData(new[] { 0, 1, 1 }, new[] { 2 }, "other agents")]
    public void A_malformed_network_is_bad_input(int[] starts, int[] sources, string cause)
    {
        KnownGame pair = KnownGame.Random(2);
        var options = new DesignOptions { Network = new(starts, sources) };
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => Designer.Design(pair.Probe(), pair.Target, options)).Message,
            StringComparison.Ordinal);
    }
}
