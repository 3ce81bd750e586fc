namespace AgentsSim.Readers.Tests;

public class MatrixTests : InputTest
{
    private const string Named = "a b c | a>c:4 b>a:0.5 c>b:3";
    private const string Numbered = "1 2 3 | 1>3:4 2>1:0.5 3>2:3";
    private const string FromZero = "0 1 2 | 0>2:4 1>0:0.5 2>1:3";

    [Theory]
    [InlineData(",a,b,c\na,0,0.5,0\nb,0,0,3\nc,4,0,0", Named)]
    [InlineData("Claims\n\nfirm;a;b;c\na;-;0,5;\nb;;NA;3\nc;4;;", Named)]
    [InlineData("firm,C,A,B\na,0,0,0.5\nb,3,0,0\nc,0,4,0", Named)]
    [InlineData("c,b,a,firm\n0,0.5,0,a\n3,0,0,b\n0,0,4,c", Named)]
    [InlineData(",firm,a,b,c\n0,a,0,0.5,0\n1,b,0,0,3\n2,c,4,0,0", Named)]
    [InlineData("  a b   c\na 0 0.5 0\nb 0 0   3\nc 4 0   0", Named)]
    [InlineData("a,b,c\n0,0.5,0\n0,0,3\n4,0,0", Named)]
    [InlineData(",a,b,c\n0,0,0.5,0\n1,0,0,3\n2,4,0,0", Named)]
    [InlineData("# a,b,c\n0,0.5,0\n0,0,3\n4,0,0", Named)]
    [InlineData("a,0,0.5,0\nb,0,0,3\nc,4,0,0", Named)]
    [InlineData(",0,1,2\na,0,0.5,0\nb,0,0,3\nc,4,0,0", Named)]
    [InlineData("0,0.5,0\n0,0,3\n4,0,0", Numbered)]
    [InlineData(",0.5,\n,,3\n4,,", Numbered)]
    [InlineData("0,0.5,0,\n0,0,3,\n4,0,0,\n,,,", Numbered)]
    [InlineData("0.0e+00 5.0e-01 0.0e+00\n0.0e+00 0.0e+00 3.0e+00\n4.0e+00 0.0e+00 0.0e+00", Numbered)]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,0.5,0\n\"2\",0,0,3\n\"3\",4,0,0", Numbered)]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"1\" 0 0.5 0\n\"2\" 0 0 3\n\"3\" 4 0 0", Numbered)]
    [InlineData(",0,1,2\n0,0,0.5,0\n1,0,0,3\n2,4,0,0", FromZero)]
    [InlineData("0,1,2\n0,0.5,0\n0,0,3\n4,0,0", FromZero)]
    [InlineData(",1,\n,,\n1,,", "1 2 3 | 1>3:1 2>1:1")]
    [InlineData(",from,to\nfrom,False,True\nto,False,False", "from to | to>from:1")]
    [InlineData("0 1 0\n1 0 1\n0 1 0", "1 2 3 | 1>2:1 2>1:1 2>3:1 3>2:1")]
    public void A_matrix_is_P_as_written(string text, string expected) => Assert.Equal(expected, NetworkOf(text));

    [Fact]
    public void A_matrix_may_stand_anywhere_on_a_sheet()
    {
        Assert.Equal(Named, NetworkOf(BinaryFiles.Workbook(("P", "Claims\n\n,,a,b,c\n,a,,0.5\n,b,,,3\n,c,4"))));
        Assert.Equal(Numbered, NetworkOf(BinaryFiles.Workbook(("P", "\n,0,0.5,0\n,0,0,3\n,4,0,0"))));
    }

    [Fact]
    public void Three_links_are_told_from_a_matrix_by_the_diagonal()
    {
        Assert.Equal("1 2 3 | 1>2:5 2>3:5 3>1:5", NetworkOf("1 2 5\n2 3 5\n3 1 5"));
        Warned("--format matrix");
        const string Either = "1 1 0\n0 1 2\n0 0 1";
        Refused("--format matrix or --format edges", () => NetworkOf(Either));
        Assert.Equal("1 2 3 | 2>1:1 3>2:2", NetworkOf(Either, new() { Format = "matrix" }));
        Assert.Equal("0 1 | 0>1:2", NetworkOf(Either, new() { Format = "edges" }));
    }

    [Theory]
    [InlineData("0,1,0,1\n1,0,1,0\n0,1,0,1", "3 rows and 4 columns")]
    [InlineData("0,0.5,0\n0.5,0,1", "2 rows and 3 columns")]
    [InlineData(",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0", "only in the columns: 'c'; only in the rows: 'd'")]
    [InlineData(",a,b,b\na,0,1,0\nb,1,0,1\nb,0,1,0", "two rows")]
    [InlineData(",a,b,Total\na,0,1,1\nb,2,0,2\nTotal,2,1,3", "totals")]
    [InlineData(",a,b,c\na,0,NaN,0\nb,1,0,1\nc,0,1,0", "line 2: 'NaN' in column 'b'")]
    [InlineData("#DIV/0!,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0", "line 1: '#DIV/0!' in column 1")]
    [InlineData("a,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1", "3 rows and 4 columns")]
    public void A_broken_matrix_is_not_taken_for_something_else(string text, string message) =>
        Refused(message, () => NetworkOf(text));
}
