using AgentsSim.Common;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using static AgentsSim.Hosting.Tests.Asynchrony.AsynchronousPlay;

namespace AgentsSim.Hosting.Tests.Asynchrony;

public class SlowRegulatorTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Every = "regulator.every=5";
    private const string NewBudget = "events=[{round: 17, budget: 0.5}]";

    [Fact]
    public async Task It_integrates_the_rounds_of_its_turns_alone_and_obeys_a_new_budget_at_once()
    {
        Scenario scenario = Load(Every, NewBudget, "regulator.policy=integral");
        RoundRecord[] rounds = (await fixture.PlayAsync(scenario)).Steering;

        double expected = 0;
        for (int round = 0; round < 40; round++)
        {
            if (round % 5 == 0 || round == 17)
                expected += 0.1 * (scenario.Regulator.Target[2] - rounds[round].Actions[2]);
            if (round >= 17)
                expected = Math.Clamp(expected, -0.5, 0.5);
            Assert.Equal(expected, rounds[round].Interventions[2], 1e-12);
        }
    }

    [Theory]
    [InlineData(NewBudget)]
    [InlineData("regulator={caps: [{name: all, max: 20}], every: 5}")]
    public Task It_repeats(string set) => fixture.AssertRepeatsAsync(Every, set, "timing.observation_delay=1");

    [Theory]
    [InlineData("actions")]
    [InlineData("totals")]
    public async Task A_calm_counts_only_once_the_regulator_has_seen_it(string sees)
    {
        string[] sets = [Tuned, "regulator.every=30", "steer.rounds=5000", "steer.tolerance=0.01", $"regulator.sees={sees}"];

        RunSummary summary = (await fixture.PlayAsync(Load(sets))).Summary;

        Assert.Equal(RunStatus.Converged, summary.Status);
        Assert.Equal(30, summary.SteerRounds - summary.SettledRound);
    }

    [Fact]
    public async Task Auto_takes_the_self_tuning_law_and_is_guaranteed()
    {
        Played played = await fixture.PlayAsync(Load(Every, "steer.rounds=2000"));

        Assert.Equal(RunStatus.Converged, played.Summary.Status);
        Assert.True(played.Summary.Guaranteed);
        Assert.Contains("skips rounds", played.Outcome.Design.Choice, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_papers_design_is_not_covered_and_takes_no_skipped_round_for_a_change_in_the_game()
    {
        Scenario scenario = Load(Every, "regulator.design.method=structured", "events=[{round: 7, target: 5}]");

        Played played = await fixture.PlayAsync(scenario);

        AssertNotCovered(scenario, played, "skips rounds");
        Assert.Empty(played.Summary.Findings);
        Assert.Equal(played.Bits, (await fixture.PlayInPiecesAsync(scenario.On(nodes: 1), roundsEach: 23)).Bits);
    }

    [Fact]
    public void A_caller_is_told_to_skip_rounds_itself() => Assert.Contains(
        "regulator.every", Assert.Throws<InputException>(Load(Every).Regulator.ForCaller).Message, StringComparison.Ordinal);
}
