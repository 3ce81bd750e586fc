using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

public class UnbrokenRunTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly ProbeSettings Unbroken = new() { Restarts = false };

    [Fact]
    public async Task An_unstable_market_is_held_while_it_is_probed_and_steered_on_from_there()
    {
        Scenario scenario = ScenarioSource.Example("unbroken").Load([]);

        Played played = await fixture.PlayAsync(scenario);

        Assert.True(played.Summary is { Status: RunStatus.Converged, Certified: true, StartCertified: true, ProbeEpisodes: 1 });
        Assert.All(played.Rounds, round => Assert.True(round.Episode == 0 && round.Actions.Max(Math.Abs) < 100));
        Assert.Equal(played.Rounds.First(round => round.Phase == Phase.Steer).Actions, played.Outcome.Design.Start);
    }

    [Fact]
    public async Task The_probe_keeps_within_the_budget_and_is_the_same_on_three_nodes()
    {
        Scenario scenario = Samples.Game(8, radius: 1.2).With(Unbroken).WithBudget(-9, 9);

        Played played = await fixture.PlayAsync(scenario);

        ReferencePlay.Check(scenario, played);
        Assert.True(played.Summary is { Status: RunStatus.Converged, Certified: true, StartCertified: true });
        Assert.InRange(played.Rounds.SelectMany(round => round.Interventions ?? []).Max(Math.Abs), 8.5, 9);
        Assert.Equal(played.Bits, (await fixture.PlayAsync(scenario.On(nodes: 3))).Bits);
    }

    [Fact]
    public async Task Timing_that_is_meant_for_steering_begins_in_the_middle_of_the_episode()
    {
        Scenario scenario = Samples.Game(4, radius: 0.5).With(Unbroken) with
        {
            Timing = new() { During = TimingScope.Steering, Activation = PerAgent.All(0.7), Loss = PerAgent.All(0.3) },
        };

        Played played = await fixture.PlayAsync(scenario.On(nodes: 2));

        List<RoundRecord> steering = played.Rounds.FindAll(round => round.Phase == Phase.Steer);
        Assert.Contains(steering.Zip(steering[1..8]), pair => pair.First.Actions[0] == pair.Second.Actions[0]);
        Assert.All(steering, round => Assert.Equal(scenario.Regulator.Target[0], round.Actions[0], 1.0));
        Assert.True(played.Outcome.Design.Certified && played.Summary.Status == RunStatus.Converged);
    }

    [Fact]
    public async Task A_budget_that_cannot_hold_the_market_is_named_and_the_last_round_is_kept()
    {
        Played played = await fixture.PlayAsync(Samples.Game(20, radius: 2.5).With(Unbroken).WithBudget(-3.5, 3.5));

        Assert.Equal(RunStatus.DesignFailed, played.Summary.Status);
        Assert.Contains("could not hold the game within the budget", played.Summary.Reason, StringComparison.Ordinal);
        Assert.Equal(played.Summary.ProbeRounds + 1, played.Rounds.Count);
        Assert.Null(played.Rounds[^1].Interventions);
    }

    [Fact]
    public async Task Under_delay_a_stable_market_is_probed_without_feedback_and_not_called_certified()
    {
        Played played = await fixture.PlayAsync(ScenarioSource.Example("cournot").Load(
            ["regulator.probe={restarts: false}", "timing.intervention_delay=1", "regulator.design.max_delay=1"]));

        Assert.Equal((RunStatus.Converged, false), (played.Summary.Status, played.Summary.Certified));
        Assert.Contains("still under way", played.Summary.WhyNotCertified, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("regulator.design.method=diagonal")]
    [InlineData("timing.mode=free")]
    public void What_needs_restarts_is_refused(string setting) => Assert.Contains(
        "regulator.probe.restarts is false, but",
        Assert.Throws<InputException>(() => ScenarioSource.Example("unbroken").Load([setting])).Message,
        StringComparison.Ordinal);
}
