using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Hosting.Tests;

public class KnownNetworkTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    [Theory]
    [InlineData(Knowledge.Links, 13)]
    [InlineData(Knowledge.Weights, 11)]
    public async Task An_unstable_game_with_masks_and_inertia_is_certified_from_a_few_rounds(Knowledge knows, int mostRounds)
    {
        using var temp = new TempFolder();
        Scenario scenario = Samples.Game(250, radius: 1.5).Knowing(knows) with
        {
            Mask = new(Epsilon: 1, D: 0.1, W: 0.01, Q: 0.01),
            Timing = new() { Inertia = PerAgent.All(0.2) },
        };
        RunSummary summary = (await fixture.Host.RunAsync(scenario.On(nodes: 2), new() { Folder = new(temp.Path) })).Summary;

        Assert.Equal((RunStatus.Converged, true), (summary.Status, summary.Certified));
        Assert.InRange(summary.ProbeRounds, 1, mostRounds);
        Assert.True(scenario.Regulator.Design.Network.IsSameAs(RegulatorBrief.Read(new(temp.Path)).Settings.Design.Network));
    }
}
