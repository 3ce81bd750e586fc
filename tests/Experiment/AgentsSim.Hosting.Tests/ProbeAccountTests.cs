using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>What a run says of its probes, before and while it steers.</summary>
[Trait("Speed", "Slow")]
public class ProbeAccountTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly Scenario Market = Samples.Game(5, radius: 0.6) with { Steer = new(300) };

    private static readonly Scenario Changed = Market.Shocked(50, "q", ShockKind.Scale, 1.5, agent: 0);

    [Theory]
    [InlineData(PolicyKind.Designed, true, 0.6)]
    [InlineData(PolicyKind.Designed, true, 2.5)]
    [InlineData(PolicyKind.Designed, false, 0.6)]
    [InlineData(PolicyKind.Constant, true, 0.6)]
    [InlineData(PolicyKind.Integral, true, 0.6)]
    public async Task The_sums_are_those_of_the_probing_rows_however_often_the_run_is_resumed(
        PolicyKind policy, bool restarts, double radius)
    {
        Scenario scenario =
            Samples.Game(5, radius: radius).With(new ProbeSettings { Restarts = restarts }) with { Steer = new(5) };
        scenario = scenario with { Regulator = scenario.Regulator with { Policy = policy } };

        Played played = await fixture.PlayInPiecesAsync(scenario.On(nodes: 2), roundsEach: 11);

        double error = 0;
        double paid = 0;
        foreach ((int k, RoundRecord row) in played.Rounds.Index().Where(each => each.Item.Phase == Phase.Probe))
        {
            error += row.Actions.Zip(scenario.Regulator.Target, (x, target) => Math.Pow(x - target, 2)).Sum();
            paid += row.Interventions?.Zip(played.Rounds[k + 1].Actions, (u, x) => u * x).Sum() ?? 0;
        }
        Assert.Equal(error, played.Summary.ProbeError.Value, 1e-12 * error);
        Assert.Equal(paid, played.Summary.ProbePaid.Value, 1e-12 * Math.Abs(paid));
    }

    [Fact]
    public async Task A_run_that_ends_in_a_later_probe_says_that_it_was_probing()
    {
        RunSummary summary = (await fixture.PlayAsync(Changed.With(new ProbeSettings(Rounds: 400)).Adapting())).Summary;

        Assert.Equal(new(53, 247, ProbeOutcome.Unfinished), Assert.Single(summary.LaterProbes));
        Assert.Contains("still probing: it had begun a new probe in round 53", summary.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_probe_that_one_event_spoils_is_reported_beside_the_one_that_succeeds()
    {
        RunSummary summary = (await fixture.PlayAsync(Changed.Shocked(65, "d", ShockKind.Add, 1, agent: 4).Adapting())).Summary;

        Assert.Equal([ProbeOutcome.Failed, ProbeOutcome.Designed], summary.LaterProbes.Select(probe => probe.Outcome));
        Assert.Contains(summary.LaterProbes[0].Words, summary.Warnings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    public async Task A_game_that_never_holds_still_is_probed_once(double noise)
    {
        Scenario scenario = Restless(Market).With(new DesignOptions { NoiseBound = noise }).Adapting();

        Played played = await fixture.PlayInPiecesAsync(
            (scenario with { Timing = new() { Noise = PerAgent.All(noise) } }).On(nodes: 1), roundsEach: 97);

        Assert.True(Assert.Single(played.Summary.LaterProbes) is { Outcome: ProbeOutcome.Failed, Rounds: 33 });
        Assert.Contains(played.Summary.Warnings, warning => warning.Contains("stopped probing", StringComparison.Ordinal));
        Assert.All(played.Steering[100..], row => Assert.Equal(scenario.Regulator.Target[1], row.Actions[1], 0.5));
    }

    [Fact]
    public async Task Designs_that_are_refuted_as_soon_as_they_take_over_are_not_made_for_ever()
    {
        // Each change comes just after the probe that answers the one before has ended.
        LaterProbe first = (await fixture.PlayAsync(Changed.Adapting())).Summary.LaterProbes[0];
        Scenario scenario = Changed with { Steer = new(600) };
        for (int change = 1; change <= 6; change++)
            scenario = scenario.Shocked(50 + (change * (first.Rounds + 5)), "q", ShockKind.Scale, 1.1, agent: 0);

        RunSummary summary = (await fixture.PlayAsync(scenario.Adapting())).Summary;

        Assert.Equal((3, 3), (summary.LaterProbes.Count, summary.Redesigns));
        Assert.Contains(summary.Warnings, warning => warning.Contains("stopped probing", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("q once", "With regulator.adapt: true it probes again.")]
    [InlineData("d always", "a new probe would not have helped")]
    [InlineData("both", "changes too often for a new probe")]
    public async Task Adapting_is_advised_only_where_it_can_help(string changes, string advice)
    {
        Scenario scenario = changes switch
        {
            "q once" => Changed,
            "d always" => Restless(Market),
            _ => Restless(Market.Shocked(0, "q", ShockKind.Scale, 1.5, agent: 0)),
        };

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.Contains(advice, summary.Warnings[^1], StringComparison.Ordinal);
    }

    private static Scenario Restless(Scenario scenario)
    {
        var random = new Random(1);
        for (int round = 1; round < 299; round++)
            scenario = scenario.Shocked(round, "d", ShockKind.Add, 0.2 * (random.NextDouble() - 0.5), agent: 1);
        return scenario;
    }
}
