namespace AgentsSim.Scenarios.Tests.Loading;

public class IdleKeyTests
{
    [Theory]
    [InlineData("regulator.gain has no effect under the policy designed", "regulator.gain=0.3")]
    [InlineData("regulator.adapt has no effect", "regulator.policy=integral", "regulator.adapt=true")]
    [InlineData("regulator.design.decay has no effect", "regulator.policy=constant", "regulator.design.decay=0.9")]
    [InlineData("regulator.probe.rounds has no effect", "regulator.policy=none", "regulator.probe.rounds=50")]
    [InlineData("regulator.knows has no effect", "regulator.policy=integral", "regulator.knows=links")]
    [InlineData("timing.clocks.agents has no effect", "timing.clocks.agents=0.1")]
    [InlineData("timing.during has no effect", "timing.during=steering")]
    [InlineData("privacy.secret has no effect", "privacy.secret=random")]
    [InlineData("degree has no effect on the graph star", "game.network={generate: star, agents: 3, degree: 2}")]
    [InlineData("rewire has no effect on the graph ring", "game.network={generate: ring, agents: 3, rewire: 0.2}")]
    [InlineData("game.d has no effect", "game.response=(5 + u + w*s)/q", "game.d=2")]
    [InlineData("game.spectral_radius has no effect", "game.response=d + u - 0.1*s", "game.spectral_radius=0.5")]
    [InlineData("does not use u", "game.response=d + w*s")]
    [InlineData("add.d has no effect because game.response does not use d", "game.response=5 + u + w*s",
        "events=[{round: 5, add: {d: 1}}, {round: 6, add: {d: 1}}]")]
    [InlineData("links has no effect", "game.response=d + u", "events=[{round: 5, links: [['1', '2', 3]]}]")]
    [InlineData("leaves w as it is", "events=[{round: 5, scale: {w: 1}}]")]
    public void A_key_that_cannot_change_the_run_gets_one_warning(string expected, params string[] sets) =>
        Load.Says(Assert.Single(Load.With(sets).Warnings), expected);

    [Theory]
    [InlineData("regulator.policy=integral", "regulator.gain=0.3")]
    [InlineData("regulator.policy=constant", "regulator.probe.rounds=50")]
    [InlineData("timing.mode=free", "timing.clocks.agents=0.1", "timing.during=steering")]
    [InlineData("timing.loss=0.1", "timing.during=steering")]
    [InlineData("game.response=d + u + w*s", "game.spectral_radius=0.5", "game.q=2", "events=[{round: 5, add: {d: 1}}]")]
    public void A_key_that_matters_gets_none(params string[] sets) => Assert.Empty(Load.With(sets).Warnings);

    [Fact]
    public void An_override_may_switch_off_the_keys_of_the_file()
    {
        string text = Load.Small + "  gain: 0.3\n";
        Load.Says(Assert.Single(Load.Text(text).Warnings), "s.yaml, line 12: regulator.gain has no effect");
        Assert.Empty(Load.Text(text, "regulator.policy=none").Warnings);
    }

    [Fact]
    public void A_saved_scenario_adds_no_warnings_to_those_of_its_file()
    {
        using var folder = new TempFolder();
        Scenario scenario = Load.With("regulator.policy=none", "regulator.gain=0.3");
        ResolvedScenario.Write(folder["saved.json"], scenario);
        Assert.Equal(Assert.Single(scenario.Warnings), Assert.Single(ResolvedScenario.Read(folder["saved.json"]).Warnings));
    }
}
