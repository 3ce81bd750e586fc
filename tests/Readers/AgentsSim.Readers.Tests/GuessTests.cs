using AgentsSim.Networks;

namespace AgentsSim.Readers.Tests;

/// <summary>A file that invites a wrong guess ends in the right network, a warning or a question.</summary>
public class GuessTests : InputTest
{
    private const string Path4 = "1 2 3 4 | 1>2:0.5 2>1:0.5 2>3:0.5 3>2:0.5 3>4:0.5 4>3:0.5";
    private const string Ring = "1 2 3 | 1>3:3 2>1:1 3>2:2";

    [Theory]
    [InlineData("ids_f4.txt", "1 2 3 4 | 1>2:0.75 2>3:0.25 3>1:0.5 4>1:0.125")]
    [InlineData("stata_spmat.txt", Path4)]
    [InlineData("gephi_fr.csv", "p q r | p>q:1 q>p:1 q>r:1 r>q:1")]
    [InlineData("space_type.txt", "Ann Bob Cy | Ann>Bob:1 Bob>Cy:1 Cy>Ann:1")]
    [InlineData("hex.graphml", "n0 n1 | n0>n1:3 n1>n0:0.5")]
    [InlineData("W.mat", Ring)]
    [InlineData("W.npy", Ring)]
    [InlineData("../matrices/csc.npz", Ring)]
    [InlineData("../matrices/v7.mat:S", Ring)]
    public void Files_that_say_enough_are_read_without_remark(string name, string expected)
    {
        Assert.Equal(expected, Read(name));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("path_old.gal", "GAL")]
    [InlineData("gephi_adj_numbers.csv", "--format matrix or --format adjlist")]
    [InlineData("survey_nominations.csv", "--format adjlist")]
    [InlineData("tuples.adjlist", "'(0' is cut off")]
    [InlineData("nxmulti.adjlist", "multi-line adjacency lists")]
    [InlineData("time.net", "line 7: the edge's weight changes over time")]
    [InlineData("rel.net", "several relations: 'likes', 'none'")]
    [InlineData("../matrices/text.mat", "'-v7'")]
    [InlineData("../matrices/v7.mat", "'W' (3 by 3), 'S' (3 by 3), 'Problem.A' (3 by 3). Choose")]
    [InlineData("../matrices/edges.npy", "4 by 3, but a network's matrix is square. If it lists links, give --format edges")]
    public void The_others_are_questions(string name, string message) => Refused(message, () => Read(name));

    [Fact]
    public void The_answers_give_the_right_networks()
    {
        NetworkOptions lists = new() { Format = "adjlist" };
        Assert.Equal("1 2 3 4 | 1>2:1 1>3:1 2>3:1 2>4:1 3>4:1 4>1:1 4>2:1 4>3:1", Read("gephi_adj_numbers.csv", lists));
        Refused("--header true", () => Read("survey_nominations.csv", lists));
        Assert.Equal("1 2 3 4 5 | 1>2:1 1>3:1 1>4:1 2>1:1 2>3:1 3>4:1 4>1:1 4>2:1 4>5:1 5>1:1",
            Read("survey_nominations.csv", lists with { Header = true }));
        Assert.Equal("a b c | b>c:1", Read("rel.net", new() { Relation = "none" }));
        Assert.Equal("1 2 3 4 | 1>3:3 2>1:1 3>2:2 4>1:0.5", Read("../matrices/edges.npy", new() { Format = "edges" }));
        Assert.Empty(Warnings);
        Assert.Equal("a b c | a>b:1 b>c:1", Read("time.net", new() { Weight = "none" }));
        Warned("changes over time");
    }

    [Theory]
    [InlineData("3\n0 1 0\n0 0 2\n3 0 0", Ring)]
    [InlineData("2\n7 0 1\n5 2 0", "7 5 | 7>5:2 5>7:1")]
    [InlineData("id,v1,v2,v3\n1,0,1,0\n2,0,0,2\n3,3,0,0", Ring)]
    [InlineData("v3,v2,v1,id\n0,1,0,1\n2,0,0,2\n0,0,3,3", Ring)]
    [InlineData("ID,MY,TH\n0,1,0\n0,0,2\n3,0,0", "ID MY TH | ID>TH:3 MY>ID:1 TH>MY:2")]
    [InlineData("_ID,w_10,w_20,w_30\n10,0,1,0\n20,0,0,2\n30,3,0,0", "10 20 30 | 10>30:3 20>10:1 30>20:2")]
    [InlineData("source,target,directed\na,b,false\nb,c,true", "a b c | a>b:1 b>a:1 b>c:1")]
    [InlineData("Source;Target;Typ\na;b;Ungerichtet\nb;c;Gerichtet", "a b c | a>b:1 b>a:1 b>c:1")]
    [InlineData("*Vertices 2\n1 \"a [1]\"\n*Matrix\n0 1\n0 0\n*Arcs\n2 1", "a [1] 2 | a [1]>2:1 2>a [1]:1")]
    public void Their_relatives_are_read_too(string text, string expected)
    {
        Assert.Equal(expected, NetworkOf(text));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("1 2 1082040961\n2 1 1082155839\n1 3 1082414391\n3 1 1082439619", "look like times")]
    [InlineData("a,b,20240131\nb,a,20240229", "look like times")]
    [InlineData("from,to,since\na,b,1999\nb,a,2004", "look like times")]
    [InlineData("1,10,20\n2,20,10\n3,20,30\n4,30,10\n5,10,30", "--columns source=2,target=3")]
    [InlineData("5 3\n1 2\n2 3\n3 1", "may count the agents and links")]
    [InlineData("3\n0 1\n1 2\n2 0", "If it counts the agents, give --header true")]
    [InlineData("1,0,1,0\n2,0,0,2\n3,3,0,0", "read as the agents' ids")]
    [InlineData("0,1,2,3\n1,0,1,0\n2,0,0,2\n3,3,0,0", "If they are labels, give --header true")]
    [InlineData("1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3", "--format adjlist")]
    [InlineData("Source,Target,Type\na,b,Suunaton", "the Type 'Suunaton' is neither Directed nor Undirected")]
    [InlineData("a d\nb c\nb d", "no link has its reverse")]
    [InlineData("0,1,1,0\n0,0,1,0\n0,0,0,1\n0,0,0,0", "no link has its reverse")]
    [InlineData("1 2\n2 3\n3 4\n4 5\n5 1\n1 3\n2 4\n3 5\n4 1\n5 2", "no link has its reverse")]
    [InlineData("# Friendships (undirected)\na b", "--undirected")]
    [InlineData("from,to\n1f0,1e3\n1e3,1f0", "'1e3' was read as the number 1000")]
    [InlineData("from,to\nAnn,Bob\nCy,NA", "'NA' was read as an agent's name")]
    [InlineData("*Vertices 2\n*Edges\n1 2 3 [1-2]\n2 1 3 [5-*]", "changes over time")]
    public void A_doubt_is_a_warning(string text, string warning)
    {
        NetworkOf(text);
        Warned(warning);
    }

    [Theory]
    [InlineData("5 3\n1 2\n2 3\n3 1", "1 2 3 4 5 | 1>2:1 2>3:1 3>1:1")]
    [InlineData("3 3\n2 1 1\n3 2 2\n1 3 3", Ring)]
    [InlineData("3 3 3\n2 1 1\n3 2 2\n1 3 3", Ring)]
    [InlineData("3\n0 1\n1 2\n2 0", "0 1 2 | 0>1:1 1>2:1 2>0:1")]
    [InlineData("0,1,2,3\n1,0,1,0\n2,0,0,2\n3,3,0,0", Ring)]
    public void A_header_of_counts_or_ids_is_read_as_such_once_it_is_confirmed(string text, string expected) =>
        Assert.Equal(expected, NetworkOf(text, new() { Header = true }));

    [Theory]
    [InlineData("3 3\n2 1 1\n3 2 2\n1 3 3", "could be a header or a link")]
    [InlineData("3 3 3\n2 1 1\n3 2 2\n1 3 3", "could be a header or a link")]
    [InlineData("0 3 towns ID\n7 1\n8\n8 1\n7\n9 0\n\n", "GAL")]
    [InlineData("0 3 towns ID\n1 2 0.5\n2 1 0.5\n", "GWT")]
    [InlineData("c a comment\np edge 3 2\ne 1 2\ne 2 3", "DIMACS")]
    [InlineData("3 2\n2\n1 3\n2", "METIS")]
    [InlineData("(0, 0) (1, 0) {}\n(0, 1) (1, 1) {}", "cut off")]
    [InlineData("a 1\nb {}\nb 0", "multi-line")]
    [InlineData("ego,alter1,alter2\n1,2,3\n2,1,3\n3,1,4\n4,1,2\n5,1,2", "--format adjlist and --header true")]
    [InlineData("a b c d e\nb c\nc d\nd\ne", "--format adjlist")]
    [InlineData("New York Boston\nBoston Salem", "If names hold spaces")]
    [InlineData("from,to,layer\na,b,x\nb,a,", "several relations: 'x', 'none'")]
    public void A_likely_misreading_is_refused(string text, string message) => Refused(message, () => NetworkOf(text));

    [Theory]
    [InlineData("a b c\nb a c\nc a b", "a b c | a>b:1 a>c:1 b>a:1 b>c:1 c>a:1 c>b:1")]
    [InlineData("1,2,3\n2,1,NA\n3,NA,NA", "1 2 3 | 1>2:1 1>3:1 2>1:1")]
    [InlineData("NA,ZA\nZA,NA", "NA ZA | NA>ZA:1 ZA>NA:1")]
    public void Adjacency_lists_may_be_words_or_padded(string text, string expected) =>
        Assert.Equal(expected, NetworkOf(text, new() { Format = "adjlist" }));

    [Fact]
    public void A_survey_may_have_a_title_and_its_stray_words_are_named()
    {
        const string Survey = "Class 7b,,\nego,alter1,alter2\n1,2,3\n2,1,absent";
        Assert.Equal("1 2 3 absent | 1>2:1 1>3:1 2>1:1 2>absent:1",
            NetworkOf(Survey, new() { Format = "adjlist", Header = true }));
        Warned("'absent' became agents too");
    }

    [Fact]
    public void Names_with_spaces_in_an_adjacency_list_are_noticed()
    {
        const string Cities = "New York Los Angeles\nLos Angeles";
        Refused("no row starts with 'York'", () => NetworkOf("# GMT Mon Jan 1\n" + Cities, new() { Format = "adjlist" }));
        NetworkOf(Cities, new() { Format = "adjlist" });
        Warned("If names hold spaces");
    }

    [Fact]
    public void Stating_the_direction_ends_the_doubt()
    {
        NetworkOf("Source,Target,Type\na,b,x\na,c,x\nb,c,x", new() { Undirected = false });
        NetworkOf("Source,Target,Type\na,b,Directed\na,c,Directed\nb,c,Directed");
        NetworkOf("# Directed graph\n1 2\n1 3\n2 3");
        Assert.Empty(Warnings);
    }

    [Fact]
    public void No_option_is_ignored_in_silence()
    {
        NetworkOptions all = new()
        {
            Header = true,
            Relation = "all",
            Table = new() { Encoding = "latin1", Delimiter = "tab", Decimal = "comma", Sheet = "1" },
        };
        Assert.Equal(Ring, Read("W.npy", all));
        Assert.All(["header", "relation", "encoding", "delimiter", "decimal", "sheet"],
            flag => Warned($"--{flag} has no effect"));
        NetworkOf("a,b\nb,a", new() { Weight = "weight" });
        Warned("a missing weight was read as 1");
    }

    private string Read(string name, NetworkOptions options = null) => Spell(ReadNetwork(Fixture("networks/" + name), options));
}
