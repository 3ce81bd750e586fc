using AgentsSim.Networks;

namespace AgentsSim.Readers.Tests;

public class EdgeListTests : InputTest
{
    [Fact]
    public void A_link_from_m_to_n_is_in_row_n()
    {
        Games.Network network = ReadNetwork(Save("source,target,weight\nm,n,3\n"));
        Assert.Equal([0], network.SourcesOf(1).ToArray());
        Assert.Empty(network.SourcesOf(0).ToArray());
    }

    [Theory]
    [InlineData("10 2\n2 0\n0 10\n", "0 2 10 | 0>10:1 2>0:1 10>2:1")]
    [InlineData("z,a\na,m\n", "z a m | z>a:1 a>m:1")]
    [InlineData("from,to\n1,2.0\n2,1e+05\n", "1 2 100000 | 1>2:1 2>100000:1")]
    [InlineData("from,to\n007,7\n", "007 7 | 007>7:1")]
    [InlineData("a b {'color': 'red, dark', 'weight': np.float64(2.5)}\nb c {}\n", "a b c | a>b:2.5 b>c:1")]
    [InlineData("a,b,{'color': 'red', 'weight': 2.5}\nb,c,{}\n", "a b c | a>b:2.5 b>c:1")]
    [InlineData("Source,Target,Type,Id,Label,timeset,Weight\na,b,Undirected,0,,,2\nb,c,Directed,1,,,3\n",
        "a b c | a>b:2 b>a:2 b>c:3")]
    [InlineData("source,from,to\nsurvey,a,b\n", "a b | a>b:1")]
    [InlineData("source,target,year\na,b,2020\n", "a b | a>b:1")]
    public void Common_lists_are_read_without_remark(string text, string expected)
    {
        Assert.Equal(expected, NetworkOf(text));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("a,b,1\na,b,2\na,b,3\nb,a,1", "a b | a>b:6 b>a:1", "summed 2 repeated links")]
    [InlineData("a,b,1\nc,c,2", "a b c | a>b:1", "dropped 1 self-link")]
    [InlineData("source,target,weight\na,b,\nb,c,2", "a b c | a>b:1 b>c:2", "line 2: a missing weight was read as 1")]
    [InlineData("source,target\na,b\nc,", "a b c | a>b:1", "line 3: a row with a single name")]
    [InlineData("source,target\nAcme,b\nb,ACME", "Acme b ACME | Acme>b:1 b>ACME:1", "'Acme' and 'ACME'")]
    [InlineData("lender,borrower,amount\na,b,7", "a b | a>b:7", "links from 'lender' to 'borrower'")]
    [InlineData(",0,1\n0,a,b\n1,b,c", "a b c | a>b:1 b>c:1", "read as a header")]
    [InlineData("from,to,cost,miles\na,b,7,8", "a b | a>b:1", "--weight cost")]
    [InlineData("# Nodes: 4 Edges: 1\n# FromNodeId\tToNodeId\n0\t2\n", "0 1 2 3 | 0>2:1", "added 2 isolated nodes")]
    [InlineData("# Nodes: 2 Edges: 5\n0 1\n", "0 1 | 0>1:1", "counts 5 edges")]
    [InlineData("% sym unweighted\n1 2\n", "1 2 | 1>2:1", "--undirected")]
    [InlineData("1 2 5 900\n2 3 5 901\n3 4 5 902\n4 5 5 903\n5 6 5 904\n6 1 5 905",
        "1 2 3 4 5 6 | 1>2:5 2>3:5 3>4:5 4>5:5 5>6:5 6>1:5", "later ones")]
    [InlineData("a b 1\n#c b 1\n", "a b | a>b:1", "line 2: lines that start with #")]
    public void Whatever_was_assumed_is_said(string text, string expected, string warning)
    {
        Assert.Equal(expected, NetworkOf(text));
        Warned(warning);
    }

    [Theory]
    [InlineData("buyer,seller\na,b\nb,c", "--header true or --header false")]
    [InlineData("year,buyer,seller,amount\n2020,a,b,1", "Name them source and target")]
    [InlineData("source,target,weight\na,b,1\nb,c,2\nTotal,,3", "line 4: the link has no target")]
    [InlineData("source,target,weight\n1,2,1\n2,3,2\nTotal,5,3", "line 4: the last row holds totals")]
    [InlineData("a 1 2 3\nb 1\nc 2 3\nd 4\ne 5", "--format adjlist")]
    [InlineData("Trade network 2020\n1 2 5\n2 3 5\n3 4 5", "could be a header or a link")]
    [InlineData("4 10\n1 2\n1 3\n1 4\n2 1\n2 3\n2 4\n3 1\n3 2\n3 4\n4 1", "could be a header or a link")]
    [InlineData("a,0.5\nb,2\nc,3", "does not look like a network")]
    [InlineData("% bip unweighted\n1 1\n", "bipartite")]
    [InlineData("a\nb\n", "single column")]
    [InlineData("source,target\n", "no links")]
    [InlineData("a,b,1e308\na,b,1e308", "no finite weight")]
    [InlineData("{\"nodes\": [], \"links\": []}", "JSON")]
    [InlineData("digraph G {\n a -> b\n}", "DOT")]
    public void Ambiguous_lists_are_refused(string text, string message) => Refused(message, () => NetworkOf(text));

    [Fact]
    public void The_header_option_settles_a_first_row_of_names()
    {
        Assert.Equal("a b | a>b:1", NetworkOf("buyer,seller\na,b", new() { Header = true }));
        Assert.Equal("from to a b | from>to:1 a>b:1", NetworkOf("from,to\na,b", new() { Header = false }));
    }

    [Fact]
    public void Undirected_mirrors_links_unless_both_directions_are_listed_already()
    {
        NetworkOptions undirected = new() { Undirected = true };
        Assert.Equal("a b | a>b:2 b>a:2", NetworkOf("a,b,2", undirected));
        Assert.Equal("a b | a>b:2 b>a:2", NetworkOf("a,b,2\nb,a,2", undirected));
        Assert.Empty(Warnings);
        Assert.Equal("a b | a>b:5 b>a:5", NetworkOf("a,b,2\nb,a,3", undirected));
        Warned("summed 1 repeated link.");
    }

    [Fact]
    public void Options_pick_and_reshape_the_weights()
    {
        const string Text = "from,to,weight,cost,layer\na,c,1,-2,x\nb,c,3,6,x\nc,a,8,1,y\n";
        Refused("--relation all", () => NetworkOf(Text));
        Refused("one of 'x', 'y'", () => NetworkOf(Text, new() { Relation = "z" }));
        Refused("one of 'weight', 'cost'", () => NetworkOf(Text, new() { Weight = "price" }));
        NetworkOptions all = new() { Relation = "all" };
        Assert.Equal("a c b | c>a:8", NetworkOf(Text, new() { Relation = "Y" }));
        Assert.Equal("a c b | a>c:8 c>a:1 c>b:3", NetworkOf(Text, all with { Transpose = true }));
        Assert.Equal("a c b | a>c:1 c>a:1 b>c:1", NetworkOf(Text, all with { Weight = "none" }));
        Assert.Equal("a c b | a>c:0.125 c>a:1 b>c:0.375", NetworkOf(Text, all with { Normalize = Normalization.Max }));
        Assert.Equal(
            "a c b | a>c:-0.25 c>a:1 b>c:0.75", NetworkOf(Text, all with { Weight = "Cost", Normalize = Normalization.Rows }));
    }

    [Theory]
    [InlineData("f")]
    [InlineData("twelve chars")]
    [InlineData("Société ")]
    public void Thousands_of_names_stay_apart(string prefix)
    {
        string[] names = [.. Enumerable.Range(0, 3000).Select(i => prefix + i)];
        string ring = string.Concat(names.Select((name, i) => $"{name},{names[(i + 1) % names.Length]}\n"));
        Games.Network network = ReadNetwork(Save("source,target\n" + ring));
        Assert.Equal(names, network.Names);
        Assert.Equal([names.Length - 1, .. Enumerable.Range(0, names.Length - 1)], network.Sources);
    }

    [Fact]
    public void An_adjacency_list_is_told_by_its_extension() =>
        Assert.Equal("0 1 2 3 | 0>1:1 0>2:1", Spell(ReadNetwork(Save("0 1 2\n1\n2\n3\n", "g.adjlist"))));
}
