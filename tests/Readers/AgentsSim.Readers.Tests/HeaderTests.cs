using AgentsSim.Design;
using AgentsSim.Networks;
using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

/// <summary>Headers that are not simply one row with a name above each column.</summary>
public class HeaderTests : InputTest
{
    private const string Links = "a b 0.5 3\nb a 0.25 4\nb c 0.75 5\nc a 0.1 7";
    private const string Read = "a b c | a>b:0.5 b>a:0.25 b>c:0.75 c>a:0.1";

    [Theory]
    [InlineData("//", " ")]
    [InlineData("~", " ")]
    [InlineData("!", "\t")]
    [InlineData("--", ",")]
    public void A_sign_before_the_header_is_no_column(string sign, string delimiter) => Assert.Equal(
        Read, NetworkOf($"{sign} source target weight lanes\n{Links}".Replace(" ", delimiter, StringComparison.Ordinal)));

    [Fact]
    public void A_sign_before_the_header_is_no_column_in_other_tables()
    {
        Assert.Equal("a | 1 (5) 2", LogOf("// round x_a u_a\n0 1 5\n1 2 6"));
        Assert.Equal([1, 2], AgentTable.Read(Save("// name q d\na 1 5\nb 2 6"), new(), Warnings.Add).Q);
        Assert.Equal([1, 2], TargetFile.Read(Save("// name target cost\nb 2 6\na 1 5"), ["a", "b"], new(), Warnings.Add));
        Assert.Equal("a b c | a>c:0.3 b>a:0.1 c>b:0.2", NetworkOf("// a b c\n0 0.1 0\n0 0 0.2\n0.3 0 0"));
    }

    [Fact]
    public void A_sign_that_may_name_a_column_or_stands_above_uneven_rows_is_not_guessed_at()
    {
        Refused("which name belongs", () => NetworkOf("#,source,target,weight,note\n1,a,b,2\n2,b,a,3"));
        Refused("line 3: the row has 4 cells", () => NetworkOf("// source target weight\na b 0.5\nb a 0.25 7\nb c 2"));
    }

    [Fact]
    public void A_transport_network_is_read_below_its_metadata() => Assert.Equal(
        "1 2 3 | 1>2:900 2>1:850 2>3:400 3>1:700",
        Spell(ReadNetwork(Fixture("networks/marker.tntp"), Columns("source=tail,target=head,weight=capacity"))));

    [Theory]
    [InlineData("REM source target weight lanes")]
    [InlineData("from bus to bus weight lanes")]
    [InlineData("source (id) target (id) weight lanes")]
    public void Names_that_may_be_shifted_are_refused_until_the_columns_are_numbered(string header)
    {
        Refused("line 2 has 'a', 'b', '0.5', '3'", () => NetworkOf($"{header}\n{Links}"));
        Assert.Equal(Read, NetworkOf($"{header}\n{Links}", Columns("source=1,target=2,weight=3")));
    }

    [Fact]
    public void Names_that_may_be_shifted_are_refused_in_other_tables()
    {
        const string Cause = "which name belongs to which column";
        Refused(Cause, () => LogOf("REM round x_a u_a profit\n0 1 5 9\n1 2 6 9"));
        Refused(Cause, () => AgentTable.Read(Save("row,q,d,size\n1,5,9\n2,6,9"), new(), Warnings.Add));
        Refused(Cause, () => TargetFile.Read(Save("firm name target cost\na 1 5\nb 2 6"), ["a", "b"], new(), Warnings.Add));
    }

    [Fact]
    public void A_last_column_may_be_empty_in_every_row_or_in_the_first_hundred()
    {
        Assert.Equal("a b | a>b:2 b>a:3", NetworkOf("source,target,weight,note\na,b,2\nb,a,3"));
        string rows = string.Concat(Enumerable.Repeat("7,a,b,1\n", 100));
        Assert.Equal("a b | a>b:100 b>a:3", NetworkOf($"id,source,target,weight,note\n{rows}8,b,a,3,late"));
    }

    [Theory]
    [InlineData("branch,from,to,reactance\nint,int,int,pu\n1,1,2,0.5\n2,2,3,0.25", "'int', 'int', 'int', 'pu'")]
    [InlineData("source,target,flow\nexporter,importer,tonnes\na,b,2\nb,a,3", "'exporter', 'importer', 'tonnes'")]
    [InlineData("source,target,flow\nwho,whom,t\nstr,str,float\na,b,2\nb,a,3", "'who', 'whom', 't'")]
    [InlineData("source target\n<chr> <chr>\na b\nb a", "'<chr>', '<chr>'")]
    [InlineData("source,target\n------,------\na,b\nb,a", "'------', '------'")]
    public void A_row_of_units_is_no_link_even_without_weights(string text, string row) =>
        Refused($"line 2: the row {row} looks like units", () => NetworkOf(text, new() { Weight = "none" }));

    [Fact]
    public void A_word_among_numbered_agents_gets_a_warning()
    {
        NetworkOf("from,to\n1,2\n2,3\nint,int");
        Warned("numbered except 'int'");
    }

    [Fact]
    public void A_row_of_units_in_a_matrix_is_named() =>
        Refused("line 2: the row has no label", () => NetworkOf(",a,b,c\n,-,-,-\na,0,0.5,0\nb,0,0,0.5\nc,0.5,0,0"));

    [Theory]
    [InlineData("round,x_a,x_b,u_a,u_b\n1,1,2,3,\n2,1,2,3,", "no round has an intervention of 'b'")]
    [InlineData("date,agent,action,intervention", "a header but no rounds")]
    public void A_log_with_nothing_below_a_name_says_so(string text, string cause) => Refused(cause, () => LogOf(text));

    [Fact]
    public void A_first_link_may_have_text_in_a_column_that_is_not_used() => Assert.Equal(
        "a b c | a>b:1 b>c:1", NetworkOf("source,target,since\na,b,unknown\nb,c,2020", new() { Weight = "none" }));

    [Fact]
    public void The_header_of_BehaviorSpace_is_found_below_its_settings()
    {
        ProbeLog log = LogReader.Read(Fixture("tables/behaviorspace.csv"), new(), Warnings.Add);
        Assert.Equal([-0.3, -0.2, -0.8], Designer.Design(log, [4, 5, 6]).UStar.Select(u => Math.Round(u, 9)));
    }

    [Fact]
    public void Runs_that_BehaviorSpace_played_side_by_side_are_episodes() => Assert.Equal(
        "1 | 1 (5) 2 | 3 (7) 4",
        LogOf("title\nmin-pxcor,max-pxcor\n-16,16\n[run number],[step],x1,u1\n1,0,1,5\n2,0,3,7\n1,1,2,6\n2,1,4,8"));

    [Theory]
    [InlineData("region,,N,N,S,S\nsector,,farm,mill,farm,mill\nregion,sector,,,,\n" +
        "N,farm,0,2,0,0\nN,mill,0,0,3,0\nS,farm,0,0,0,4\nS,mill,5,0,0,0")]
    [InlineData("Flows\n,,N,,S,\n,,farm,mill,farm,mill\nS,farm,,,,4\n,mill,5,,,\nN,farm,,2,,\n,mill,,,3,")]
    public void Agents_with_two_labels_are_named_by_both(string text) => Assert.Equal(
        "N farm N mill S farm S mill | N farm>S mill:5 N mill>N farm:2 S farm>N mill:3 S mill>S farm:4", NetworkOf(text));

    [Fact]
    public void A_column_with_two_labels_needs_its_row() => Refused(
        "no row is labelled 'S mill'",
        () => NetworkOf(",,N,N,S,S\n,,farm,mill,farm,mill\nN,farm,0,2,0,0\nN,mill,0,0,3,0\nS,farm,0,0,0,4"));

    [Theory]
    [InlineData("0101,0102,0201,0202\n0,1,0,0\n0,0,0,0\n0,0,0,0\n0,0,0,0", "0101 0102 0201 0202 | 0102>0101:1")]
    [InlineData("0101,0102,0201\n0,0.5,0\n0,0,0\n0,0,0", "0101 0102 0201 | 0102>0101:0.5")]
    [InlineData("36,48,12\n0,1,0\n0,0,0\n0,0,0", "36 48 12 | 48>36:1")]
    [InlineData("01,02\n0,1\n0,0", "01 02 | 02>01:1")]
    public void Codes_above_a_matrix_need_the_option_header(string text, string expected)
    {
        Refused("--header true", () => NetworkOf(text));
        Assert.Equal(expected, NetworkOf(text, new() { Header = true }));
    }

    [Fact]
    public void Codes_beside_a_matrix_are_its_labels() => Assert.Equal(
        "01 02 03 04 | 02>01:0.5", NetworkOf("01,0,0.5,0,0\n02,0,0,0,0\n03,0,0,0,0\n04,0,0,0,0"));

    [Fact]
    public void A_refused_log_lists_all_of_its_columns()
    {
        Refused("'year', 'name', 'pop', 'pop16', 'sales', 'price'", () => LogOf("year,name,pop,pop16,sales,price\n1,a,1,1,1,1"));
        string many = string.Join(',', Enumerable.Range(1, 50).Select(year => $"pop{year}"));
        Refused("'name', 'pop', 'pop1 … pop50', 'price'", () => LogOf($"name,pop,{many},price\na,1"));
    }

    private static NetworkOptions Columns(string text) => new() { Columns = ColumnChoice.OfLinks(text) };
}
