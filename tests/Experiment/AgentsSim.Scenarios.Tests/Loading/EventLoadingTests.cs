using AgentsSim.Games;

namespace AgentsSim.Scenarios.Tests.Loading;

public class EventLoadingTests
{
    private const string Events =
        "events=[{round: 80, budget: 5}, {round: 40, agents: [3, 1], add: {d: [-3, -1]}, scale: {q: 2}}, " +
        "{round: 60, links: [[1, 2, 0.7]]}, {round: 70, target: 4}, {round: 80, set: {w: {uniform: [0, 0.1]}}}]";

    [Fact]
    public void Events_are_sorted_parted_and_kept_by_the_resolved_scenario()
    {
        using var folder = new TempFolder();
        Scenario scenario = Load.With(Events);

        ResolvedScenario.Write(folder["resolved.json"], scenario);
        Scenario again = ResolvedScenario.Read(folder["resolved.json"]);

        Assert.Equivalent(new Shock(40, "d", ShockKind.Add, [0, 2], [-1, -3]), scenario.Events.Shocks[1], strict: true);
        Assert.Equal(-1, scenario.Events.Shocks[1].Values[0]);
        Assert.Equal(new LinkChange(60, 0, 1, 0.7), Assert.Single(scenario.Events.Links));
        Assert.True(scenario.Regulator.Goals is [{ Round: 70 }, { Round: 80, Target: [4, ..], Budget.Max: [5, ..] }]);
        Assert.Equivalent(scenario.Events, again.Events, strict: true);
        Assert.Equivalent(scenario.Regulator.Goals, again.Regulator.Goals, strict: true);
    }

    [Theory]
    [InlineData("{add: {d: 1}}", "round is missing")]
    [InlineData("{round: 5000, add: {d: 1}}", "Raise steer.rounds")]
    [InlineData("{round: 1}", "changes nothing")]
    [InlineData("{round: 1, add: {e: 1}}", "add.e is an unknown key")]
    [InlineData("{round: 1, agents: [zed], add: {d: 1}}", "the name of an agent")]
    [InlineData("{round: 1, agents: [1, 1], add: {d: 1}}", "twice")]
    [InlineData("{round: 1, agents: [1], target: 3}", "goes only with")]
    [InlineData("{round: 1, scale: {q: 0.5}}, {round: 2, agents: 2, add: {q: -99}}", "leaves agent 2 with q")]
    [InlineData("{round: 1, links: [1, 2, 0]}", "[from, to, new weight]")]
    [InlineData("{round: 1, links: [[2, 2, 1]]}", "itself")]
    [InlineData("{round: 1, target: [1, 2]}", "has 2 values")]
    [InlineData("{round: 1, budget: {min: 3, max: 2}}", "min must be below")]
    public void A_bad_event_is_named(string events, string words) =>
        Load.Says(Load.Error(Load.Small, $"events=[{events}]"), words);
}
