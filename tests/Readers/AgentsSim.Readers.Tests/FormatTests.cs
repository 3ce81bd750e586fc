namespace AgentsSim.Readers.Tests;

public class FormatTests : InputTest
{
    private const string Banner = "%%MatrixMarket matrix ";

    [Theory]
    [InlineData(Samples.MatrixMarket, "1 2 3 4 | 1>3:-4 2>1:0.5 3>2:3")]
    [InlineData(Banner + "coordinate pattern symmetric\n3 3 1\n2 1", "1 2 3 | 1>2:1 2>1:1")]
    [InlineData(Banner + "coordinate integer skew-symmetric\n2 2 1\n2 1 3", "1 2 | 1>2:3 2>1:-3")]
    [InlineData(Banner + "ARRAY Real General\n2 2\n0\n5\n7\n0", "1 2 | 1>2:5 2>1:7")]
    [InlineData(Banner + "array real symmetric\n3 3\n0\n1\n0\n0\n2\n0", "1 2 3 | 1>2:1 2>1:1 2>3:2 3>2:2")]
    [InlineData(Banner + "array real skew-symmetric\n3 3\n0\n4\n0", "1 2 3 | 1>3:4 3>1:-4")]
    [InlineData(Samples.Pajek, "a Big \"B\" c 4 | a>Big \"B\":0.5 a>c:1 Big \"B\">c:1 c>a:1")]
    [InlineData("*vertices 3\n*matrix\n0 2\n0\n0 0 0\n0 0 0", "1 2 3 | 1>2:2")]
    [InlineData("*Vertices 3 1\n*Matrix\n0 2", "1 2 3 | 1>3:2 3>1:2")]
    [InlineData("*Vertices 3\n*Arcslist\n1 2 3\n*Edges\n", "1 2 3 | 1>2:1 1>3:1")]
    [InlineData(Samples.Gml, "A & B Müller 9 | A & B>9:1 Müller>A & B:0.5")]
    [InlineData("graph[node[id 1]node[id 2]edge[source 1 target 2 weight 2 value 9]]", "1 2 | 1>2:2 2>1:2")]
    [InlineData(Samples.GraphML, "a b c d | a>c:2 b>a:0.5 c>a:2 c>d:2 d>c:2")]
    [InlineData(Samples.Gexf, "a b 2 | a>b:1 b>a:1 b>2:0.5")]
    public void Each_format_is_read_as_it_is_specified(string text, string expected)
    {
        Assert.Equal(expected, NetworkOf(text));
        Assert.Equal(expected, NetworkOf(text.ReplaceLineEndings("\r")));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(Banner + "coordinate real general\n2 2 2\n1 2 1", "fewer entries")]
    [InlineData(Banner + "coordinate real general\n2 2 1\n1 2 1\n2 1 1", "line 4: there are more entries")]
    [InlineData(Banner + "coordinate real general\n2 3 0", "square")]
    [InlineData(Banner + "coordinate real general\n2 2 1\n0 1 1", "from 1 to 2")]
    [InlineData(Banner + "coordinate pattern general\n2 2 1\n1 2 5", "2 numbers a line")]
    [InlineData(Banner + "coordinate complex general\n2 2 0", "complex")]
    [InlineData("*Vertices 2\n*Arcs\n1 3", "line 3: '3' is not a node's number")]
    [InlineData("*Vertices 2\n*Arcs\n1 2 0,5", "'0,5' is not a finite number")]
    [InlineData("*Vertices 2\n*Matrix\n0 1\n1", "fewer numbers")]
    [InlineData("*Vertices 2\n*Events\n", "not expected")]
    [InlineData("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: an edge ends at '2'")]
    [InlineData("graph [ node [ id 1 ] node [ id 1 ] ]", "a second node")]
    [InlineData("graph [ node [ id 1 ]", "ends inside a list")]
    [InlineData("graph [ edge [ source 1 target 2 weight NAN ] ]", "not a finite number")]
    [InlineData("graph [ edge [ source 1 target 2 weight 1 ] edge [ source 2 target 3 value 2 ] ]", "--weight")]
    [InlineData("<graphml><graph edgedefault='directed'><hyperedge/></graph></graphml>", "hyperedge")]
    [InlineData("<graphml><graph edgedefault='directed'>\n<node id='a'/>", "line 2: the XML is malformed")]
    [InlineData("<?xml version='1.0'?><svg/>", "not GraphML or GEXF")]
    [InlineData("<gexf><graph><edges><edge source='a' target='b'><attvalues><attvalue for='weight' value='1' end='2'/>" +
        "<attvalue for='weight' value='2' start='2'/></attvalues></edge></edges></graph></gexf>", "changes over time")]
    public void What_breaks_a_specification_is_refused(string text, string message) => Refused(message, () => NetworkOf(text));

    [Fact]
    public void Another_attribute_can_be_the_weight()
    {
        Assert.Equal("a b c d | a>c:1 b>a:7 c>a:1 c>d:1 d>c:1", NetworkOf(Samples.GraphML, new() { Weight = "cost" }));
        Assert.Equal("a b 2 | a>b:7 b>a:7 b>2:3", NetworkOf(Samples.Gexf, new() { Weight = "cost" }));
        Refused("one of 'value'", () => NetworkOf(Samples.Gml, new() { Weight = "cost" }));
        Refused("no attributes", () => NetworkOf(Samples.Pajek, new() { Weight = "cost" }));
        Assert.Equal("1 2 | 1>2:1 2>1:1", NetworkOf("graph [ edge [ source 1 target 2 cost 5 ] ]"));
        Warned("--weight cost");
    }

    [Theory]
    [InlineData("*Vertices 2\n*Arcs :1 \"likes\"\n1 2\n*Arcs :2 \"owes\"\n2 1 5", "owes")]
    [InlineData("*Vertices 2\n*Arcs :1 \"likes\"\n*Arcs :2 \"owes\"\n*Arcs\n1: 1 2\n2: 2 1 5", "2")]
    [InlineData("*Vertices 2\n*Matrix 1: likes\n0 1\n0 0\n*Matrix 2: \"owes\"\n0 0\n5 0", "owes")]
    [InlineData("*Vertices 2\n*Matrix\n0 1\n0 0\n*Matrix\n0 0\n5 0", "2")]
    [InlineData("*Network likes\n*Vertices 3\n*Arcs\n1 3\n*Network owes\n*Vertices 2\n*Arcs\n2 1 5", "owes")]
    [InlineData("graph [ node [ id 9 ] ] graph [ name \"owes\" directed 1 " +
        "node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 weight 5 ] ]", "owes")]
    [InlineData("<gexf><graph defaultedgetype='directed'><edges><edge source='1' target='2' kind='likes'/>" +
        "<edge source='2' target='1' kind='owes' weight='5'/></edges></graph></gexf>", "owes")]
    [InlineData("<graphml><graph id='likes' edgedefault='directed'/><graph id='owes' edgedefault='directed'>" +
        "<node id='1'/><node id='2'/><edge source='2' target='1'><data key='weight'>5</data></edge></graph></graphml>", "owes")]
    public void One_of_several_relations_must_be_chosen(string text, string relation)
    {
        Refused("--relation", () => NetworkOf(text));
        Assert.Equal("1 2 | 2>1:5", NetworkOf(text, new() { Relation = relation }));
    }

    [Fact]
    public void Shared_labels_never_merge_nodes()
    {
        Assert.Equal("a (1) a (2) b |", NetworkOf("*Vertices 3\n1 a\n2 a\n3 b"));
        Assert.Equal("1 2 |", NetworkOf("*Vertices 2\n1 a\n2 a"));
        Warned("share the label 'a'");
    }
}
