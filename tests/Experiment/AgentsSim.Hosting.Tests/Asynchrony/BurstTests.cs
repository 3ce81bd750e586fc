using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using static AgentsSim.Hosting.Tests.Asynchrony.AsynchronousPlay;

namespace AgentsSim.Hosting.Tests.Asynchrony;

public class BurstTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Burst = "timing={loss: 0.3, burst: 6}";

    [Theory]
    [InlineData(0.2, 20)]
    [InlineData(0.5, 2)]
    [InlineData(0.6, 1.8)]
    [InlineData(0.8, 4)]
    [InlineData(0.5, 1)]
    public void Runs_of_losses_are_geometric_and_make_up_the_given_share(double loss, double length)
    {
        const int Messages = 200_000;
        var line = new DelayLine(Delay.None, RandomKey.FromSeed(1, "test"), length);

        char[] marks = [.. Enumerable.Range(-Messages / 2, Messages).Select(sent => line.IsLost(sent, 1, 2, loss) ? 'x' : ' ')];
        int[] runs = [.. new string(marks).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(run => run.Length)];
        int lostAtFirst = Enumerable.Range(0, 10_000).Count(sender => line.IsLost(0, 1, sender, loss));

        Assert.Equal(loss, runs.Sum() / (double)Messages, 0.015);
        Assert.Equal(length, runs.Average(), 0.06 * length);
        Assert.Equal(Math.Pow(1 - (1 / length), 3), runs.Count(run => run > 3) / (double)runs.Length, 0.02);
        Assert.Equal(loss, lostAtFirst / 10_000.0, 0.02);
    }

    [Fact]
    public Task It_repeats() => fixture.AssertRepeatsAsync(Burst, "timing.neighbor_delay={uniform: [0, 2], per: message}");

    [Fact]
    public async Task Auto_takes_the_self_tuning_law_without_a_probe_and_is_guaranteed()
    {
        Scenario scenario = Load(Burst, "steer.rounds=2000");

        Played played = await fixture.PlayAsync(scenario);

        Assert.Equal(RunStatus.Converged, played.Summary.Status);
        Assert.Equal(0, played.Summary.ProbeRounds);
        Assert.True(played.Summary.Guaranteed);
        Assert.Contains("under loss in bursts", played.Outcome.Design.Choice, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Play_follows_the_reference_recursion()
    {
        Scenario scenario = Load(Burst, Tuned, "timing.neighbor_delay=1");
        Played played = await fixture.PlayAsync(scenario);

        ReferencePlay.Check(scenario, played);
        Scenario independent = scenario with { Timing = scenario.Timing with { Burst = null } };
        Assert.NotEqual(played.Bits, (await fixture.PlayAsync(independent)).Bits);
    }

    [Fact]
    public async Task Diagonal_gains_cover_independent_loss_alone()
    {
        string[] sets = [Burst, "timing.during=steering", "regulator.design.method=diagonal"];

        AssertNotCovered(Load(sets), await fixture.PlayAsync(Load(sets)), "message loss in bursts");
        Assert.True((await fixture.PlayAsync(Load([.. sets, "timing.burst=null"]))).Summary.Certified);
    }

    [Fact]
    public void Bursts_too_short_for_the_loss_are_refused()
    {
        string message = Assert.Throws<InputException>(() => Load("timing={loss: 0.8, burst: 3}")).Message;

        Assert.Contains("= 4 messages", message, StringComparison.Ordinal);
        Assert.Equal(4, Load("timing={loss: 0.8, burst: 4}").Timing.Burst);
    }
}
