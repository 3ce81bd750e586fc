using AgentsSim.Agents;
using AgentsSim.Core;
using AgentsSim.Scenarios;
using static AgentsSim.Hosting.Tests.Asynchrony.AsynchronousPlay;

namespace AgentsSim.Hosting.Tests.Asynchrony;

public class GaussianNoiseTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Noise = "timing={noise: 1.0e-4, noise_kind: gaussian}";

    [Fact]
    public void The_errors_are_normal_with_the_given_deviation()
    {
        var rule = new RevisionRule(Load(Noise, "timing.noise=2").Timing, 6, RandomKey.FromSeed(1, "test"));

        double[] errors = [.. Enumerable.Range(0, 50_000).Select(round => rule.Adjust(3, new(round, round, true), 0, 0))];

        double Below(double deviations) => errors.Count(error => error < 2 * deviations) / (double)errors.Length;
        Assert.Equal(0.00135, Below(-3), 0.0005);
        Assert.Equal(0.1587, Below(-1), 0.005);
        Assert.Equal(0.5, Below(0), 0.007);
        Assert.Equal(0.9772, Below(2), 0.002);
    }

    [Fact]
    public Task It_repeats() => fixture.AssertRepeatsAsync(Noise);

    [Fact]
    public async Task A_noise_bound_that_covers_uniform_noise_does_not_cover_it()
    {
        const string Bound = "regulator.design.noise_bound=1.0e-3";
        Scenario scenario = Load(Noise, Bound);

        AssertNotCovered(scenario, await fixture.PlayAsync(scenario), "Gaussian noise");
        Assert.True((await fixture.PlayAsync(Load(Noise, Bound, "timing.noise_kind=uniform"))).Summary.Certified);
    }

    [Fact]
    public async Task It_is_not_guaranteed()
    {
        Played played = await fixture.PlayAsync(Load(Noise, Tuned));

        Assert.False(played.Summary.Guaranteed);
        Assert.Contains("noise that never ends", played.Summary.WhyNotGuaranteed, StringComparison.Ordinal);
    }

    [Fact]
    public void A_kind_without_noise_gets_a_warning() =>
        Assert.Equal(["timing.noise_kind has no effect without timing.noise."], Load("timing.noise_kind=gaussian").Warnings);
}
