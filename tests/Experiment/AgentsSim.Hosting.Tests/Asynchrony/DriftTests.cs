using AgentsSim.Common;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using MathNet.Numerics.Statistics;
using static AgentsSim.Hosting.Tests.Asynchrony.AsynchronousPlay;

namespace AgentsSim.Hosting.Tests.Asynchrony;

public class DriftTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Drift = "game.drift={sigma: 0.5, persistence: 0.8, common: 0.3}";

    [Fact]
    public async Task The_d_that_play_reveals_is_the_stated_process()
    {
        Scenario scenario = Load(Drift, "regulator.policy=none", "steer.rounds=6000");
        RoundRecord[] rounds = (await fixture.PlayAsync(scenario)).Steering;

        // What an agent adds to its best response in the game without drift.
        double[] OffsetsOf(int agent) => [.. rounds.Zip(rounds[1..], (now, next) => scenario.Game.Q[agent]
            * (next.Actions[agent] - scenario.Game.PayoffOf(agent).BestResponse(
                scenario.Game.Network.Aggregate(agent, now.Actions), intervention: 0)))];
        static double[] Steps(double[] offsets) => [.. offsets.Zip(offsets[1..], (now, next) => next - (0.8 * now))];
        double[] first = OffsetsOf(0);
        double[] steps = Steps(first);

        Assert.Equal(0.8, Correlation.Pearson(first[..^1], first[1..]), 0.025);
        Assert.Equal(0, steps.Mean(), 0.02);
        Assert.Equal(0.5, steps.StandardDeviation(), 0.015);
        Assert.Equal(0.3, Correlation.Pearson(steps, Steps(OffsetsOf(4))), 0.04);
    }

    [Fact]
    public Task It_repeats() =>
        fixture.AssertRepeatsAsync(Drift, "timing.activation=0.5", "events=[{round: 9, scale: {d: 0.5}}]");

    [Fact]
    public async Task Blocks_that_are_large_enough_for_vectors_drift_too()
    {
        string[] sets = [Drift, Tuned, "game.network.agents=200", "steer.rounds=3"];

        Played packed = await fixture.PlayAsync(Load(sets));

        Assert.Equal((await fixture.PlayAsync(Load([.. sets, "hosting=actors"]))).Bits, packed.Bits);
    }

    [Fact]
    public async Task It_spares_the_probe_and_no_certificate_covers_it()
    {
        Scenario scenario = Load(Drift);
        AssertNotCovered(scenario, await fixture.PlayAsync(scenario), "a drift in d");
    }

    [Fact]
    public async Task It_is_not_guaranteed_unless_its_size_is_zero()
    {
        Played played = await fixture.PlayAsync(Load(Drift, Tuned));

        Assert.False(played.Summary.Guaranteed);
        Assert.Contains("a drift in d", played.Summary.WhyNotGuaranteed, StringComparison.Ordinal);
        Assert.True((await fixture.PlayAsync(Load(Drift, Tuned, "game.drift.sigma=0"))).Summary.Guaranteed);
    }

    [Theory]
    [InlineData("game.drift.sigma", "-1")]
    [InlineData("game.drift.persistence", "1.01")]
    [InlineData("game.drift.common", "2")]
    public void A_value_out_of_range_is_refused_by_its_key(string key, string value) => Assert.Contains(
        $"{key} must be", Assert.Throws<InputException>(() => Load(Drift, $"{key}={value}")).Message, StringComparison.Ordinal);
}
