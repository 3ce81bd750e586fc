using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>With default settings, the regulator does no harm, and says no more than it has proved.</summary>
[Trait("Speed", "Slow")]
public class AutoTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Stable = """
        game:
          q: {uniform: [0.8, 1.4]}
          w: -0.1
          d: 10
          spectral_radius: 0.7
          network: {generate: erdos-renyi, agents: 6, degree: 3.5, weight: {uniform: [0.2, 1]}}
        regulator: {target: {uniform: [4, 8]}, budget: 9}
        """;

    private const string Everything =
        "{activation: 0.5, inertia: 0.3, loss: 0.3, neighbor_delay: {uniform: [0, 3], per: message}, " +
        "intervention_delay: {uniform: [0, 2], per: message}, observation_delay: [0, 1, 2, 0, 1, 0]}";

    [Theory]
    [InlineData("{activation: 0.3}")]
    [InlineData("{activation: round_robin, intervention_delay: 2}")]
    [InlineData("{activation: one_at_a_time}")]
    [InlineData("{loss: 0.6, inertia: 0.5}")]
    [InlineData("{neighbor_delay: 12}")]
    [InlineData(Everything)]
    public async Task A_stable_game_converges_certified_under_any_covered_timing(string timing)
    {
        foreach (string during in (string[])["always", "steering"])
        {
            RunSummary summary = await PlayAsync($"timing={timing}", $"timing.during={during}");

            Assert.True(
                summary is { Status: RunStatus.Converged, StartCertified: true }, summary.Reason + summary.WhyNotCertified);
        }
    }

    [Theory]
    [InlineData("observation delays drawn per message", "timing.observation_delay={uniform: [0, 1], per: message}")]
    [InlineData("message loss", "timing={loss: 1, during: steering}")]
    [InlineData("noise", "timing={noise: 0.001, loss: 0.1, during: steering}")]
    [InlineData("links of both signs", "regulator={target: 5, design: {method: diagonal}}", "game.spectral_radius=0.3", "seed=3",
        "game.network={matrix: [[0, 1, -0.001], [1, 0, 0], [1, 0, 0]]}")]
    public async Task What_the_theorem_leaves_out_is_named(string feature, params string[] sets)
    {
        RunSummary summary = await PlayAsync([.. sets, "steer.rounds=30"]);

        Assert.False(summary.Certified);
        Assert.Contains(feature, summary.WhyNotCertified, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{activation: 0.6}", "random revisions")]
    [InlineData("{activation: 0.6, inertia: 0.2, during: steering}", "random revisions")]
    [InlineData("{neighbor_delay: 1, intervention_delay: 1}", "delays of up to 1")]
    public async Task An_unstable_game_gets_a_dense_certificate_and_a_reason(string timing, string choice)
    {
        Scenario scenario = Load($"timing={timing}", "game.spectral_radius=1.4", "game.w=0.1", "regulator.budget=none");

        RunOutcome outcome = (await fixture.PlayAsync(scenario)).Outcome;

        Assert.True(outcome.Summary is { Status: RunStatus.Converged, StartCertified: true }, outcome.Summary.WhyNotCertified);
        Assert.Contains(choice, outcome.Design.Choice, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("regulator.design.max_delay=0")]
    [InlineData("regulator.design.method=structured")]
    [InlineData("regulator.design.decay=0.9")]
    public void A_design_that_the_user_fixed_is_told_no_timing_and_stays_so_when_resolved(string set)
    {
        using var temp = new TempFolder();
        foreach ((Scenario scenario, bool told) in new[] { (Load("timing.loss=0.2", set), false),
            (Load("timing.loss=0.2"), true) })
        {
            ResolvedScenario.Write(temp["resolved.json"], scenario);

            Assert.Equal(told, ResolvedScenario.Read(temp["resolved.json"]).Regulator.Design.Timing is not null);
            Assert.Equal(told, scenario.Regulator.Design.Timing is not null);
        }
    }

    [Theory]
    [InlineData("timing={activation: 0.6, loss: 0.2}")]
    [InlineData("timing={activation: 0.6}", "game.spectral_radius=1.4", "game.w=0.1", "regulator.budget=none")]
    [InlineData("regulator.design.method=diagonal")]
    [InlineData("regulator.design.method=diagonal", "timing.noise=0.01")]
    public async Task An_adaptive_probe_resumes_to_the_same_bytes_on_other_nodes(params string[] sets)
    {
        using var temp = new TempFolder();
        Scenario scenario = Load([.. sets, "steer.rounds=30"]);
        RunSummary calm = (await fixture.Host.RunAsync(scenario, new() { Folder = new(temp["calm"]) })).Summary;
        RunStatus status;
        do
        {
            using var interrupt = new CancellationTokenSource();
            var watcher = new Watcher((round, _) =>
            {
                if (round.Round % (calm.ProbeRounds / 7) == 0)
                    interrupt.Cancel();
            });
            var options = new RunOptions { Folder = new(temp["run"]), Watcher = watcher };
            status = (await fixture.Host.RunAsync(scenario.On(nodes: 2), options, interrupt.Token)).Summary.Status;
        }
        while (status == RunStatus.Interrupted);

        Assert.Equal(File.ReadAllBytes(temp["calm/trajectory.csv"]), File.ReadAllBytes(temp["run/trajectory.csv"]));
    }

    [Theory]
    [InlineData("regulator.knows=nothing")]
    [InlineData("regulator.knows=links")]
    [InlineData("timing={activation: 0.5, during: steering}")]
    public async Task A_fit_certifies_links_of_both_signs(string set)
    {
        string[] mixed = ["game.network.weight={uniform: [-1, 1]}", "game.spectral_radius=0.3", "regulator.budget=none"];

        Assert.True((await PlayAsync([.. mixed, set])).Certified);
    }

    [Theory]
    [InlineData("regulator.design.method=diagonal")]
    [InlineData("timing={activation: 0.8, during: steering}")]
    public async Task A_fit_follows_positive_probes_that_a_bound_has_voided(string set)
    {
        RunSummary summary = await PlayAsync("game.network.agents=110", "game.bounds=[0,9]", "regulator.budget=none", set);

        Assert.True(summary is { Status: RunStatus.Converged, StartCertified: true }, summary.Reason + summary.WhyNotCertified);
    }

    [Fact]
    public async Task More_rounds_are_not_advised_while_the_budget_holds_play_back()
    {
        RunSummary summary = await PlayAsync(
            "timing={activation: 0.01, during: steering}", "regulator.design={method: diagonal, max_delay: 0}",
            "regulator.budget=0.5", "steer.rounds=200");

        Assert.Contains("budget's limit", summary.Reason, StringComparison.Ordinal);
        Assert.DoesNotContain("steer.rounds", summary.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_noisy_run_names_a_tolerance_that_it_then_meets()
    {
        string[] noisy = ["timing={noise: 0.05, activation: 0.7, during: steering}", "steer.rounds=800"];
        RunSummary summary = await PlayAsync(noisy);
        string tolerance = summary.Reason.Split("steer.tolerance: ")[1].TrimEnd('.');

        Assert.Equal((RunStatus.NotConverged, 800), (summary.Status, summary.SteerRounds));
        Assert.Contains("levelled off", summary.Reason, StringComparison.Ordinal);
        Assert.DoesNotContain("steer.rounds", summary.Reason, StringComparison.Ordinal);
        Assert.Equal(RunStatus.Converged, (await PlayAsync([.. noisy, $"steer.tolerance={tolerance}"])).Status);
    }

    private static Scenario Load(params string[] sets) => new ScenarioSource(Stable, "stable", "").Load(sets);

    private async Task<RunSummary> PlayAsync(params string[] sets) => (await fixture.PlayAsync(Load(sets))).Summary;
}
