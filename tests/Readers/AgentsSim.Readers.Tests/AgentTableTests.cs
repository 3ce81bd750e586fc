using AgentsSim.Games;
using AgentsSim.Networks;
using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

public class AgentTableTests : InputTest
{
    private const string Unlabelled = "0,0.5\n0,0";

    [Fact]
    public void Rows_are_joined_to_the_network_by_name()
    {
        (AgentTable table, Network network) = Join(Samples.Agents, "a,b,1");
        Assert.Equal("a b | a>b:1", Spell(network));
        Assert.Equal(
            ["1,2", "-1.8,-1.5", "10,20", "4,5", "-6,-8", "6,8"],
            new[] { table.Q, table.W, table.D, table.Target, table.BudgetMin, table.BudgetMax }.Select(Spell));
        Assert.Null(table.X0);
        Assert.EndsWith("agents.csv, line 3", table.Where(0), StringComparison.Ordinal);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("Firms\n;Q;Budget Min\nb;2;-1\na;1;-1", "a,b,1", "a b")]
    [InlineData(",Unternehmen,q,Remarks\n0,b,2,fine\n1,a,1,fine", "a,b,1", "a b")]
    [InlineData("Id,Label,q\n8,Bolt,2\n7,Acme,1", "7 8 1", "7 8")]
    [InlineData("firm,country,q\nb,DE,2\na,DE,1", "a,b,1", "a b")]
    [InlineData("id,name,q\n2,Bolt,2\n1,Acme,1", Unlabelled, "Acme Bolt")]
    [InlineData("name,q\nAcme,1\nBolt,2", Unlabelled, "Acme Bolt")]
    [InlineData(",name,q\n2,Acme,1\n0,Bolt,2", Unlabelled, "Acme Bolt")]
    [InlineData("q\n1\n2", Unlabelled, "1 2")]
    public void The_column_of_names_is_found(string agents, string links, string names)
    {
        (AgentTable table, Network network) = Join(agents, links);
        Assert.Equal((names, "1,2"), (string.Join(' ', network.Names), Spell(table.Q)));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("name,q\nc,3\nb,2\na,1", "a b c | a>b:1", "'c': not in the network")]
    [InlineData("name,q\nB,2\nA,1", "a b | a>b:1", "despite letter case")]
    [InlineData("q\n1\n2", "a b | a>b:1", "in that order")]
    [InlineData("name,q,traget\na,1,4\nb,2,5", "a b | a>b:1", "'traget'")]
    public void Whatever_was_assumed_is_said(string agents, string expected, string warning)
    {
        (AgentTable table, Network network) = Join(agents, "a,b,1");
        Assert.Equal(expected, Spell(network));
        Assert.Equal(Enumerable.Range(1, network.Agents).Select(q => (double)q), table.Q);
        Warned(warning);
    }

    [Theory]
    [InlineData("name,q\na,1\nbb,2", "only in the network: 'b'; only in this table: 'bb'")]
    [InlineData("name,q\na,1\na,2", "line 3: a second agent is named 'a'")]
    [InlineData("name,q,d\na,1,\nb,2,3", "line 2: column 'd' is empty")]
    [InlineData("name,q\na,1\nb,2\nTotal,3", "totals")]
    [InlineData("name,q,target\na,1,4\nb,2,\nTotal,3,4", "totals")]
    [InlineData("name,q,target\na,1,4\nb,2,5\nTotal,3,", "totals")]
    [InlineData("q\n1\n2\n3", "3 agents, but the network has 2")]
    [InlineData("firm,cost\na,1", "no row names columns")]
    public void A_table_that_does_not_fit_is_refused(string agents, string message) =>
        Refused(message, () => Join(agents, "a,b,1"));

    [Theory]
    [InlineData("4\n5.5\n7\n")]
    [InlineData("target\n4\n5,5\n7\n")]
    [InlineData("4, 5.5, 7")]
    [InlineData("c;a;b\n7;4;5,5")]
    [InlineData("x_b,x_a,x_c\n5.5,4,7")]
    [InlineData("c,7\na,4\nb,5.5")]
    [InlineData("Targets\nfirm,output\nc,7\na,4\nb,5.5")]
    [InlineData("q,Target,Name\n1,7,c\n1,4,a\n1,5.5,b")]
    [InlineData(",0\n0,4\n1,5.5\n2,7")]
    [InlineData("\"\",\"x\"\n\"1\",4\n\"2\",5.5\n\"3\",7")]
    public void Targets_are_read_by_name_or_position(string text) => Assert.Equal("4,5.5,7", Targets(text));

    [Fact]
    public void Targets_may_be_a_JSON_list() => Assert.Equal("4,5.5,7", Targets("[4, 5.5, 7]", "target.json"));

    [Theory]
    [InlineData("4\n5\n", "2 targets for 3 agents")]
    [InlineData("a,4\nb,5\nd,7", "only in the log: 'c'; only in this file: 'd'")]
    [InlineData("a,b,d\n4,5,7", "only in this file: 'd'")]
    [InlineData("target\n4,5\n5,5\n7,5", "--decimal comma")]
    public void Targets_that_do_not_fit_are_refused(string text, string message) => Refused(message, () => Targets(text));

    private string Targets(string text, string name = "target.csv") => Spell(
        TargetFile.Read(Save(text, name), ["a", "b", "c"], new(), Warnings.Add));

    private (AgentTable, Network) Join(string agents, string links) =>
        AgentTable.Read(Save(agents, "agents.csv"), new(), Warnings.Add).JoinTo(ReadNetwork(Save(links)));
}
