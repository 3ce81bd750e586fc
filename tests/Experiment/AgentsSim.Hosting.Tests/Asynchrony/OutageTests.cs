using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using static AgentsSim.Hosting.Tests.Asynchrony.AsynchronousPlay;

namespace AgentsSim.Hosting.Tests.Asynchrony;

[Trait("Speed", "Slow")]
public class OutageTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Outage = "events=[{round: 5, agents: ['4', '2'], offline: 12}, {round: 10, agents: '2', offline: 20}]";

    [Fact]
    public async Task An_agent_keeps_its_action_for_exactly_the_rounds_of_its_outages()
    {
        RoundRecord[] rounds = (await fixture.PlayAsync(Load(Outage, Tuned))).Steering;

        IEnumerable<int> Idle(int agent) =>
            Enumerable.Range(0, 40).Where(round => rounds[round].Actions[agent] == rounds[round + 1].Actions[agent]);
        Assert.Empty(Idle(0));
        Assert.Equal(Enumerable.Range(5, 25), Idle(1));
        Assert.Equal(Enumerable.Range(5, 12), Idle(3));
    }

    [Fact]
    public void Messages_are_lost_that_it_would_have_sent_or_that_arrive_meanwhile()
    {
        var line = new DelayLine(Delay.Fixed(2), RandomKey.FromSeed(1, "test"), outages: new([new(10, 3, [1])]));

        IEnumerable<int> Silent(int receiver, int sender) =>
            Enumerable.Range(0, 30).Where(round => line.Age(round, receiver, sender, 0, round) == DelayLine.NothingNew);
        Assert.Equal([10, 11, 12], Silent(receiver: 1, sender: 0));
        Assert.Equal([13, 14, 15], Silent(receiver: 0, sender: 1));
        Assert.Empty(Silent(receiver: 0, sender: 2));
    }

    [Theory]
    [InlineData("timing.neighbor_delay=0")]
    [InlineData("timing={neighbor_delay: {uniform: [0, 3], per: message}, loss: 0.3, during: steering}")]
    public Task It_repeats(string timing) => fixture.AssertRepeatsAsync(Outage, timing);

    [Theory]
    [InlineData("actions")]
    [InlineData("totals")]
    public async Task A_calm_run_converges_only_after_the_outage_and_is_guaranteed(string sees)
    {
        Played played = await fixture.PlayAsync(
            Load(Tuned, "events=[{round: 300, agents: '1', offline: 50}]", "steer.rounds=999", $"regulator.sees={sees}"));

        Assert.Equal(RunStatus.Converged, played.Summary.Status);
        Assert.Equal([0, 300, 350], played.Summary.Segments.Select(segment => segment.FromRound));
        Assert.NotNull(played.Summary.Segments[0].SettledRound);
        Assert.Null(played.Summary.Segments[1].SettledRound);
        Assert.True(played.Summary.Guaranteed);
    }

    [Fact]
    public async Task An_outage_that_outlasts_steering_leaves_the_run_unconverged()
    {
        Scenario scenario = Load(Tuned, "events=[{round: 300, offline: 200}]", "steer.rounds=400");

        Assert.Contains("outlasts steering", Assert.Single(scenario.Warnings), StringComparison.Ordinal);
        Assert.Equal(RunStatus.NotConverged, (await fixture.PlayAsync(scenario)).Summary.Status);
    }

    [Fact]
    public async Task No_certificate_covers_it()
    {
        Scenario scenario = Load(Outage);
        AssertNotCovered(scenario, await fixture.PlayAsync(scenario), "agents that go offline");
    }
}
