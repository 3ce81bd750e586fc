using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

public class FallbackTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Many = "game.network.agents=101";
    private const string Seldom = "timing.activation=0.5";

    [Theory]
    [InlineData("no probe under this timing", false, Many, Seldom)]
    [InlineData("no probe under this timing", false, Many, Seldom, "regulator.probe={rounds: 80, restarts: false}")]
    [InlineData("The probe was not begun", false, Seldom, "regulator.probe.limit=10")]
    [InlineData("The probe was ended", true, Seldom, "regulator.probe.limit=500")]
    [InlineData("did not come to rest", true, Seldom, "timing.noise=1e-4", "steer.tolerance=1e-2")]
    [InlineData("could certify no design", true, Seldom, "game.response=(w*tanh(s) + d + u)/q", "game.d=0", "regulator.target=1")]
    public async Task Where_auto_can_certify_nothing_it_turns_to_the_law_and_says_why(
        string why, bool probes, params string[] sets)
    {
        Played played = await fixture.PlayAsync(Ring(sets));

        Assert.True(played.Summary is { Status: RunStatus.Converged, SelfTuning: true, Certified: false });
        Assert.Equal(probes, played.Summary.ProbeRounds > 0);
        Assert.StartsWith("the self-tuning law, since", played.Outcome.Design.Choice, StringComparison.Ordinal);
        Assert.Contains(why, played.Outcome.Design.Choice, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Free_mode_is_not_probed()
    {
        RunSummary summary = (await fixture.PlayAsync(Ring("timing.mode=free", "hosting=actors", "steer.rounds=3"))).Summary;

        Assert.Equal((true, 0), (summary.SelfTuning, summary.ProbeRounds));
    }

    [Theory]
    [InlineData(true, Seldom)]
    [InlineData(true, Many, Seldom, "timing.during=steering")]
    [InlineData(false, "timing.noise=0.01")]
    [InlineData(false, Many, Seldom, "regulator.design.method=diagonal")]
    [InlineData(false, Seldom, "regulator.design.max_delay=0")]
    [InlineData(false, "game.w=-0.6", "timing={loss: 0.1, during: steering}")]
    [InlineData(false, "game.w=-0.8", "timing={activation: 0.9, intervention_delay: 1}")]
    [InlineData(false, Seldom, "regulator.budget=1")]
    public async Task Certificates_lock_step_chosen_methods_and_unstable_games_play_as_without_it(
        bool certified, params string[] sets)
    {
        Played with = await fixture.PlayAsync(Ring([.. sets, "steer.rounds=30"]));
        Played without = await fixture.PlayAsync(Ring([.. sets, "steer.rounds=30", "regulator.design.fallback=estimates"]));

        Assert.Equal((false, certified), (with.Summary.SelfTuning, with.Summary.Certified));
        Assert.Equal(without.Bits, with.Bits);
    }

    [Fact]
    public async Task A_run_that_has_turned_follows_events_and_resumes_to_the_same_bytes()
    {
        Scenario scenario =
            Ring(Seldom, "regulator.probe.limit=400", "events=[{round: 40, target: 6}, {round: 70, add: {d: 1}}]");

        Played whole = await fixture.PlayAsync(scenario);
        Played pieces = await fixture.PlayInPiecesAsync(scenario.On(nodes: 2), roundsEach: 53);

        Assert.True(pieces.Summary is { Status: RunStatus.Converged, SelfTuning: true });
        Assert.Equal(whole.Bits, pieces.Bits);
    }

    [Fact]
    public async Task The_saved_design_steers_as_the_run_did()
    {
        using var temp = new TempFolder();
        Played played = await fixture.PlayAsync(Ring(Many, Seldom, "regulator.step=0.7", "steer.rounds=40"));

        DesignFiles.Save(temp.Path, played.Outcome.Design);
        IController controller = DesignFiles.Load(temp.Path).CreateController();

        Assert.All(played.Steering.SkipLast(1), round => Assert.Equal(round.Interventions, controller.Intervene(round.Actions)));
    }

    [Fact]
    public void A_stored_scenario_keeps_its_fallback_and_one_of_an_earlier_release_has_estimates()
    {
        using var temp = new TempFolder();
        var folder = new RunFolder(temp.Path);
        var earlier = new RunFolder(Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/v1/stopped-probing"));

        ResolvedScenario.Write(folder.Scenario, Ring());

        Assert.Equal(FallbackKind.SelfTuning, ResolvedScenario.Read(folder.Scenario).Regulator.Fallback);
        Assert.Equal(FallbackKind.Estimates, ResolvedScenario.Read(earlier.Scenario).Regulator.Fallback);
        Assert.Equal(FallbackKind.Estimates, RegulatorBrief.Read(earlier).Settings.Fallback);
    }

    private static Scenario Ring(params string[] sets) => ScenarioSource.Default.Load(
    [
        "game={q: 1, w: -0.2, d: 10, network: {generate: ring, agents: 5}}", "regulator={target: 5}", "hosting=packed", .. sets,
    ]);
}
