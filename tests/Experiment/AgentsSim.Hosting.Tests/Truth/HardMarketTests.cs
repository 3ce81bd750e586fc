using AgentsSim.Design;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>Markets on which a probe is easily fooled, or does harm.</summary>
[Trait("Speed", "Slow")]
public class HardMarketTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Firms = """
        game: {q: 1, w: -0.5, d: 10, network: {generate: complete, agents: 3}}
        regulator: {target: 4}
        timing: {intervention_delay: 1}
        steer: {rounds: 300}
        record: summary
        """;

    [Theory]
    [InlineData("game.network.agents=2", "game.w=-1.5", "game.bounds=[0, null]")]
    [InlineData("game.w=-0.5")]
    [InlineData("game.w=-0.5", "game.x0=4.999")]
    [InlineData("game.w=-0.499995", "timing.noise=0.001", "regulator.design.noise_bound=0.001")]
    [InlineData("game.w=-0.5", "timing.noise=0.001", "regulator.design.noise_bound=0.001", "game.x0=4.9")]
    public async Task A_steady_cycle_is_not_taken_for_rest(params string[] sets)
    {
        Scenario scenario = Load(sets);
        Played played = await fixture.PlayAsync(scenario);

        Assert.False(played.Outcome.Design is { Method: DesignMethod.Diagonal, Certified: true });
        Assert.Empty(TruthTests.FalseClaims(scenario, played.Outcome));
    }

    [Theory]
    [InlineData(0.99, "timing.intervention_delay=1")]
    [InlineData(0.9999, "timing.intervention_delay=1")]
    [InlineData(0.85, "timing.intervention_delay=8")]
    [InlineData(0.99, "timing={activation: 0.8, during: steering}")]
    public async Task Of_two_certified_designs_the_one_that_settles_sooner_is_taken(double radius, string timing)
    {
        RunSummary run = (await fixture.PlayAsync(Load($"game.spectral_radius={radius:R}", timing))).Summary;

        Assert.True(run is { Status: RunStatus.Converged, StartCertified: true }, run.Reason + run.WhyNotCertified);
        Assert.InRange(run.ProbeRounds, 1, 4000);
    }

    [Theory]
    [InlineData("[0, 6]", 12)]
    [InlineData("[3.7, null]", -2)]
    [InlineData("[3.7, 4.3]", 6.5)]
    public async Task Holds_move_away_from_bounds_that_pin_the_agents(string bounds, double d)
    {
        Scenario scenario = Load("timing={activation: 0.5}", "game.w=-0.15", $"game.bounds={bounds}", $"game.d={d:R}");
        Played played = await fixture.PlayAsync(scenario);

        Assert.True(played.Summary is { Status: RunStatus.Converged, Certified: true }, played.Summary.Reason);
        Assert.Empty(TruthTests.FalseClaims(scenario, played.Outcome));
    }

    // The mean of many rounds at 6.1 is not 6.1.
    [Theory]
    [InlineData("[3, 6]")]
    [InlineData("[3.3, 6.1]")]
    public async Task A_bound_is_seen_whatever_its_digits(string bounds)
    {
        Scenario scenario = Load(
            "timing={activation: 0.5, noise: 0.001}", "regulator={target: 5, design: {noise_bound: 0.001}}", "game.w=-0.25",
            "game.d=7.2", $"game.bounds={bounds}", "steer.rounds=5");
        Played played = await fixture.PlayAsync(scenario);

        Assert.True(played.Summary.Certified, played.Summary.WhyNotCertified);
        Assert.Empty(TruthTests.FalseClaims(scenario, played.Outcome));
    }

    [Fact]
    public async Task Many_agents_that_seldom_revise_are_probed_for_long_enough()
    {
        Scenario scenario = Load(
            "game={q: {uniform: [0.8, 1.4]}, w: -0.1, d: 10, network: {generate: small-world, agents: 150, degree: 6}}",
            "regulator.target={nash: 0.8}", "timing={activation: 0.1}", "steer.rounds=5000");

        Assert.Equal(RunStatus.Converged, (await fixture.PlayAsync(scenario)).Summary.Status);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Feedback_does_no_harm_to_a_stable_game_of_very_unequal_agents(int seed)
    {
        const string Q = "[0.5, 57, 0.4, 0.005, 6, 30, 0.05, 0.35]";
        Scenario scenario = Load(
            $"game={{q: {Q}, w: {Q}, d: {Q}, spectral_radius: 0.7, network: {{generate: erdos-renyi, agents: 8, degree: 4}}}}",
            "timing=null", "regulator.probe.restarts=false", $"seed={seed}");
        Played played = await fixture.PlayAsync(scenario);
        Played plain = await fixture.PlayAsync(scenario.With(scenario.Regulator.Probe with { Feedback = false }));
        static double Peak(Played play) => play.Rounds.Max(round => round.Actions.Max(Math.Abs));

        Assert.True(played.Summary is { Status: RunStatus.Converged, Certified: true }, played.Summary.Reason);
        Assert.InRange(Peak(played), 0, 2 * Peak(plain));
    }

    [Theory]
    [InlineData(1e4, 0.999, "links")]
    [InlineData(1e4, 0.5, "nothing")]
    [InlineData(1e8, 0.5, "nothing")]
    public async Task Feedback_does_no_harm_from_a_far_start(double start, double radius, string knows)
    {
        Played played = await fixture.PlayAsync(Load(
            "timing=null", "regulator.probe.restarts=false", $"regulator.knows={knows}", "game.q=[1.2, 2.5, 0.17]",
            "game.network={matrix: [[0, 1, 0], [0, 0, 1], [1, 0, 0]]}", $"game.spectral_radius={radius:R}", $"game.x0={start:F0}"));

        Assert.True(played.Summary is { Status: RunStatus.Converged, Certified: true }, played.Summary.Reason);
        Assert.InRange(
            played.Rounds.Where(round => round.Phase == Phase.Probe).Max(round => round.Actions.Max(Math.Abs)), 0, 10 * start);
    }

    [Theory]
    [InlineData(28)]
    [InlineData(29)]
    [InlineData(30)]
    [InlineData(31)]
    public async Task Under_delay_a_design_for_a_new_target_has_the_u_star_of_its_own_round(int round)
    {
        Scenario scenario = Load(
            "game.w=-0.2", "timing={observation_delay: 1, neighbor_delay: 2}", "regulator.design.max_delay=2",
            $"events=[{{round: {round}, target: 4.2}}, {{round: 30, add: {{d: 0.5}}}}]");
        Played played = await fixture.PlayAsync(scenario);

        Assert.True(played.Summary.Certified, played.Summary.WhyNotCertified);
        Assert.Empty(TruthTests.FalseClaims(scenario, played.Outcome));
    }

    private static Scenario Load(params string[] sets) => new ScenarioSource(Firms, "firms", "").Load(sets);
}
