using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Scenarios;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Hosting.Tests;

public class StaleNetworkTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const double Noise = 0.001;

    // The change of q makes the regulator probe again, and the noise hides a faint link from that probe.
    private static readonly Scenario Reprobed = Samples.Game(6, radius: 0.5).With(new DesignOptions { NoiseBound = 2 * Noise })
        .Shocked(30, "q", ShockKind.Scale, 1.5, agent: 1).Adapting() with
    {
        Timing = new() { Noise = PerAgent.All(Noise) },
        Steer = new(480),
    };

    private static readonly Network Links = Reprobed.Game.Network;
    private static readonly int Neighbor = Links.SourcesOf(0)[0];
    private static readonly int Stranger = Enumerable.Range(1, 5).First(agent => Links.WeightOf(agent, 0) == 0);

    [Theory]
    [InlineData(Knowledge.Links, "added", false)]
    [InlineData(Knowledge.Weights, "added", false)]
    [InlineData(Knowledge.Weights, "one reweighted", false)]
    [InlineData(Knowledge.Links, "one reweighted", true)]
    [InlineData(Knowledge.Weights, "all doubled", true)]
    [InlineData(Knowledge.Links, "added and cut", true)]
    [InlineData(Knowledge.Nothing, "added", true)]
    public async Task A_new_design_is_certified_only_while_the_declared_network_is_true(
        Knowledge knows, string links, bool certified)
    {
        Scenario scenario = links switch
        {
            "added" => Reprobed.Linked(30, Stranger, to: 0, 1e-5),
            "added and cut" => Reprobed.Linked(10, Stranger, to: 0, 1e-5).Linked(30, Stranger, to: 0, 0),
            "one reweighted" => Reprobed.Linked(30, Neighbor, to: 0, Links.WeightOf(Neighbor, 0) + 1e-5),
            _ => Links.SourcesOf(0).ToArray()
                .Aggregate(Reprobed, (changed, from) => changed.Linked(30, from, to: 0, 2 * Links.WeightOf(from, 0))),
        };

        Played played = await fixture.PlayAsync(scenario.Knowing(knows));

        Assert.Equal([null, null], played.Outcome.Designs.Select(design => design.WhyNotCertified));
        Assert.Equal(certified, played.Verdicts.Last());
        if (!certified)
            Assert.Contains("links to agent 1", played.Summary.Segments[^1].WhyNotCertified, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_regulator_on_its_own_cannot_tell_that_the_declared_network_still_holds()
    {
        Played played = await fixture.PlayAsync(Reprobed.Knowing(Knowledge.Links).On(nodes: 2) with { History = null });

        Assert.Equal([true, false], played.Verdicts);
        Assert.Contains("an event may have changed", played.Summary.WhyNotCertified, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_shift_that_noise_hides_in_a_later_probe_leaves_its_design_uncertified()
    {
        Played played = await fixture.PlayAsync(Reprobed.Shocked(50, "d", ShockKind.Add, 1e-4, agent: 2));

        Assert.Equal([null, null], played.Outcome.Designs.Select(design => design.WhyNotCertified));
        Assert.Contains("d changed in round 50", played.Summary.Segments[^1].WhyNotCertified, StringComparison.Ordinal);
    }
}
