using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

public sealed class PlacementFileTests : InputTest
{
    private static readonly string[] Agents = ["Acme", "Bolt & Co", "Cog"];

    [Theory]
    [InlineData("agent,node\nAcme,2\nBolt & Co,1\nCog,2\n")]
    [InlineData("Who lives where\n\nNode;Firm\n2;cog\n1;BOLT & CO\n02;Acme\n")]
    [InlineData("id,name,city,machine\n7,Acme,Ely,node-2\n8,Bolt & Co,Ayr,Node 1\n9,Cog,Ely,node-2.json\n")]
    [InlineData("Acme\t2.0\nBolt & Co\t1.0\nCog\t2.0\n")]
    [InlineData("agent,node\nBolt & Co,north\nAcme,south\nCog,south\n")]
    public void Agents_are_found_by_name_and_nodes_by_number_or_name(string text)
    {
        PlacementFile placement = Read(text);

        Assert.Equal([1, 0, 1], placement.NodeOf);
        Assert.Equal(2, placement.Labels.Count);
    }

    [Fact]
    public void Nodes_that_are_named_after_their_hosts_follow_the_order_of_the_hosts()
    {
        PlacementFile placement = Read("agent,host\nAcme,10.0.0.3\nBolt & Co,10.0.0.2\nCog,10.0.0.3\n", "10.0.0.2", "10.0.0.3");

        Assert.Equal([1, 0, 1], placement.NodeOf);
        Assert.Equal(["10.0.0.2", "10.0.0.3"], placement.Labels);
    }

    [Fact]
    public void Nodes_that_count_from_0_are_read_with_a_warning()
    {
        Assert.Equal([1, 0, 1], Read("agent,node\nAcme,1\nBolt & Co,0\nCog,1\n").NodeOf);
        Warned("node 0 is node-1.json");
    }

    [Theory]
    [InlineData("Acme,1\nCog,2\n", "only in the scenario: 'Bolt & Co'")]
    [InlineData("Acme,1\nBolt & Co,1\nCog,2\nDyne,2\n", "only in this table: 'Dyne'")]
    [InlineData("Acme,1\nBolt & Co,1\nCog,2\nAcme,2\n", "line 5: agent 'Acme' is in row 2 too")]
    [InlineData("Acme,1\nBolt & Co,\nCog,2\n", "line 3: agent 'Bolt & Co' has no node")]
    [InlineData("Acme,1\n,1\nCog,2\n", "line 3: the row names no agent")]
    [InlineData("Acme,1\nBolt & Co,3\nCog,3\n", "no agent lives on node 2")]
    [InlineData("Acme,2\nBolt & Co,3\nCog,3\n", "no agent lives on node 1")]
    [InlineData("Acme,1\nBolt & Co,1.5\nCog,2\n", "line 3: node '1.5' is not a whole number")]
    [InlineData("Acme,-1\nBolt & Co,-1\nCog,-2\n", "line 2: node '-1' is not a whole number")]
    [InlineData("Acme,1\nBolt & Co,two\nCog,2\n", "Number all the nodes, or name them all")]
    [InlineData("Acme,North\nBolt & Co,north\nCog,south\n", "whether 'North' and 'north' are one node")]
    [InlineData("", "only in the scenario: 'Acme'")]
    public void A_faulty_table_is_refused_with_its_cause(string rows, string expected) =>
        Refused(expected, () => Read("agent,node\n" + rows));

    [Fact]
    public void Other_headers_are_refused() => Refused("columns agent and node", () => Read("who,where\nAcme,1\n"));

    private PlacementFile Read(string text, params string[] hosts) =>
        PlacementFile.Read(Save(text), Agents, hosts, new(), Warnings.Add);
}
