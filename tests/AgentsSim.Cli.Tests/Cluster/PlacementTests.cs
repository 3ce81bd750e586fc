using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Hosting.Cluster;
using CsCheck;

namespace AgentsSim.Cli.Tests.Cluster;

public class PlacementTests
{
    private static readonly Gen<(int, int)[]> Links = Gen.Select(Gen.Int[0, 999], Gen.Int[0, 999]).Array[0, 200];

    [Fact]
    public void A_shuffled_ring_is_cut_once_per_node()
    {
        Network ring = Shuffled(1000, Enumerable.Range(0, 1000).Select(agent => (agent, (agent + 1) % 1000)));
        Assert.InRange(Placement.CrossingLinks(ring, Placement.Of(ring, 4)), 2 * 4, 2 * 5);
    }

    [Fact]
    public void A_shuffled_grid_is_cut_along_a_few_lines()
    {
        const int Side = 60;
        Network grid = Shuffled(Side * Side, Enumerable.Range(0, Side * Side)
            .SelectMany(agent => new[] { (agent, agent % Side == Side - 1 ? -1 : agent + 1), (agent, agent + Side) })
            .Where(link => link.Item2 is >= 0 and < Side * Side));

        // The best cut in four is two lines; placing by index would cut 3/4 of all 14,160 links.
        Assert.InRange(Placement.CrossingLinks(grid, Placement.Of(grid, 4)), 2 * 2 * Side, 2 * 5 * Side);
    }

    [Fact]
    public void Hidden_communities_are_found()
    {
        var random = new Random(1);
        Network communities = Shuffled(900, Enumerable.Range(0, 900 * 5).Select(link => link % 900)
            .Select(agent => (agent, random.Next(50) == 0 ? random.Next(900) : (agent / 300 * 300) + random.Next(300))));
        Assert.InRange(Placement.CrossingLinks(communities, Placement.Of(communities, 3)), 0, communities.Links / 20);
    }

    [Fact]
    public void Any_network_is_shared_out_evenly_and_always_alike() =>
        Gen.Select(Gen.Int[1, 80], Gen.Int[1, NodeCount.Most], Links).SampleSeeded((agents, wanted, links) =>
        {
            int nodes = Math.Min(wanted, agents);
            Network network = Shuffled(agents, links.Select(link => (link.Item1 % agents, link.Item2 % agents)));
            int[] nodeOf = Placement.Of(network, nodes);
            Assert.Equal(nodeOf, Placement.Of(network, nodes));
            Assert.All(Enumerable.Range(0, nodes), node => Assert.InRange(
                nodeOf.Count(each => each == node), 1, (1.03 * agents / nodes) + 1));
        }, count: 200);

    [Theory]
    [InlineData(0, "from 1 to 32")]
    [InlineData(33, "from 1 to 32")]
    [InlineData(6, "at most 5")]
    public void A_count_of_nodes_that_cannot_work_is_refused(int nodes, string fix) =>
        Assert.Contains(fix, Assert.Throws<InputException>(() => Placement.Of(Shuffled(5, []), nodes)).Message);

    private static Network Shuffled(int agents, IEnumerable<(int, int)> links)
    {
        int[] label = [.. Enumerable.Range(0, agents)];
        new Random(2).Shuffle(label);
        var builder = new NetworkBuilder();
        foreach ((int one, int other) in links)
            builder.AddUndirected(label[one], label[other]);
        return builder.Build(new NumberedNames(agents));
    }
}
