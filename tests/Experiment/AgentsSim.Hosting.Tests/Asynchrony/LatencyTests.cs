using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using MathNet.Numerics.Distributions;
using static AgentsSim.Hosting.Tests.Asynchrony.AsynchronousPlay;

namespace AgentsSim.Hosting.Tests.Asynchrony;

public class LatencyTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Tails = "timing={neighbor_delay: {pareto: [0.6, 1.2]}, " +
        "intervention_delay: {exponential: 1, min: 0.4}, observation_delay: {lognormal: [0, 0.5]}}";

    private static readonly Dictionary<string, Func<double, double>> Below = new()
    {
        ["{exponential: 2, min: 0.7}"] = time => Exponential.CDF(0.5, time - 0.7),
        ["{lognormal: [1, 0.8]}"] = time => LogNormal.CDF(1, 0.8, time),
        ["{pareto: [2, 1.5], min: 1}"] = time => time < 3 ? 0 : Pareto.CDF(2, 1.5, time - 1),
        ["{choice: [0, 0, 2.5, 7], min: 1}"] = time => new[] { 1, 1, 3.5, 8 }.Count(each => each < time) / 4.0,
        ["{uniform: [0, 3], min: 2, per: message}"] = time => DiscreteUniform.CDF(2, 5, time),
    };

    public static TheoryData<string> Distributions => [.. Below.Keys];

    [Theory]
    [MemberData(nameof(Distributions))]
    public void Delays_are_the_distribution_rounded_to_the_nearest_round(string distribution)
    {
        Delay delay = DelayOf(distribution);
        var line = new DelayLine(delay, RandomKey.FromSeed(1, "test"));

        int[] drawn = [.. Enumerable.Range(0, 40_000).Select(sent => line.DelayOf(sent, 1, 2))];

        Assert.InRange(drawn.Min(), delay.Min, delay.Max);
        Assert.InRange(drawn.Max(), delay.Min, delay.Max);
        for (int rounds = 0; rounds < 15; rounds++)
            Assert.Equal(Below[distribution](rounds + 0.5), drawn.Count(each => each <= rounds) / 40_000.0, 0.01);
    }

    [Theory]
    [InlineData("{exponential: 2}", 28)]
    [InlineData("{lognormal: [0, 1]}", 116)]
    [InlineData("{pareto: [1, 3]}", 100)]
    [InlineData("{pareto: [1, 0.5]}", Delay.Limit)]
    public void A_tail_is_cut_at_one_in_a_million_or_at_the_limit(string distribution, int longest) =>
        Assert.Equal(longest, DelayOf(distribution).Max);

    [Fact]
    public Task It_repeats() => fixture.AssertRepeatsAsync(Tails);

    [Fact]
    public async Task Play_follows_the_reference_recursion()
    {
        Scenario scenario = Load(Tails, Tuned, "timing.loss=0.2");
        ReferencePlay.Check(scenario, await fixture.PlayAsync(scenario));
    }

    [Fact]
    public async Task Auto_takes_the_self_tuning_law_without_a_probe_and_is_guaranteed()
    {
        Played played = await fixture.PlayAsync(Load(Tails, "steer.rounds=2000"));

        Assert.Equal(RunStatus.Converged, played.Summary.Status);
        Assert.Equal(0, played.Summary.ProbeRounds);
        Assert.True(played.Summary.Guaranteed);
    }

    [Fact]
    public async Task Diagonal_gains_cover_a_choice_but_no_tail()
    {
        string[] sets = ["timing.during=steering", "regulator.design.method=diagonal"];
        Scenario scenario = Load([.. sets, "timing.neighbor_delay={exponential: 1}"]);

        AssertNotCovered(scenario, await fixture.PlayAsync(scenario), "without a bound");
        Assert.True((await fixture.PlayAsync(Load([.. sets, "timing.neighbor_delay={choice: [0, 4]}"]))).Summary.Certified);
    }

    [Theory]
    [InlineData("{pareto: [1, 0]}", "pareto must be [scale, shape]")]
    [InlineData("{lognormal: 2}", "lognormal must be [mu, sigma]")]
    [InlineData("{choice: []}", "choice must be a list")]
    [InlineData("{choice: [1, 999], min: 2}", "makes some delays longer")]
    [InlineData("{lognormal: [900, 1]}", "makes most delays longer")]
    [InlineData("{exponential: 1, pareto: [1, 2]}", "pareto")]
    public void A_mistake_is_named(string distribution, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => DelayOf(distribution)).Message, StringComparison.Ordinal);

    private static Delay DelayOf(string distribution) => Load($"timing.neighbor_delay={distribution}").Timing.NeighborDelay;
}
