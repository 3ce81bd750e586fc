using AgentsSim.Design;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

public class ObjectiveTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    [Theory]
    [InlineData("cournot-budget")]
    [InlineData("cournot-unstable")]
    public async Task Speed_settles_twice_as_soon_as_region_with_the_start_still_certified(string example)
    {
        RunSummary region = (await PlayAsync(example, "regulator.design.objective=null")).Summary;
        RunSummary speed = (await PlayAsync(example, "regulator.design.objective=speed")).Summary;

        Assert.True(speed is { Status: RunStatus.Converged, Certified: true, StartCertified: true });
        Assert.InRange(speed.SettledRound.Value, 1, region.SettledRound.Value / 2);
    }

    [Fact]
    public async Task The_next_faster_decay_no_longer_covers_the_start()
    {
        ControllerDesign fastest = (await PlayAsync("cournot-budget")).Outcome.Design;

        Played faster =
            await PlayAsync("cournot-budget", FormattableString.Invariant($"regulator.design.decay={fastest.Decay - 0.05}"));

        Assert.Equal(fastest.Decay - 0.05, faster.Outcome.Design.Decay, 1e-12);
        Assert.False(faster.Summary.StartCertified);
    }

    [Fact]
    public async Task A_start_that_nothing_covers_keeps_the_design_of_region_and_says_so()
    {
        Played speed = await PlayAsync("cournot-unstable", "game.x0=500", "regulator.design.objective=speed");

        Assert.Equal((await PlayAsync("cournot-unstable", "game.x0=500")).Bits, speed.Bits);
        Assert.Contains("Objective speed has no effect, since the start is not certified.", speed.Summary.Warnings);
    }

    private Task<Played> PlayAsync(string example, params string[] settings) =>
        fixture.PlayAsync(ScenarioSource.Example(example).Load(settings));
}
