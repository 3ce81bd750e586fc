using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

public class MatrixLogTests : InputTest
{
    private const string Steps = "1,2 (5,6) 3,4 (7,8) 9,10";

    [Theory]
    [InlineData("1,2\n3,4\n9,10", "5,6\n7,8", "1 2")]
    [InlineData("1 3 9\n2 4 10", "5 7\n6 8", "1 2")]
    [InlineData("x_a,x_b\n1,2\n3,4\n9,10", "u_b,u_a\n6,5\n8,7", "a b")]
    [InlineData(",0,1\n0,1,2\n1,3,4\n2,9,10", ",0,1\n0,5,6\n1,7,8", "0 1")]
    [InlineData("0,1\n1,2\n3,4\n9,10", "0,1\n5,6\n7,8", "0 1")]
    [InlineData("10,1,2\n20,3,4\n30,9,10", "10,5,6\n20,7,8", "1 2")]
    [InlineData("date,a,b\n2020-03,9,10\n2020-02,3,4\n2020-01,1,2", "date,a,b\n2020-02,7,8\n2020-01,5,6", "a b")]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"a\" 1 3 9\n\"b\" 2 4 10", "\"V1\" \"V2\"\n\"b\" 6 8\n\"a\" 5 7", "a b")]
    public void Two_matrices_are_a_log_with_any_labels_and_either_way_round(string x, string u, string names)
    {
        Assert.Equal($"{names} | {Steps}", Read(x, u));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Of_equal_shapes_the_shorter_side_is_the_agents_unless_the_user_says_otherwise()
    {
        const string x = "1,3,9\n2,4,10", u = "5,7,0\n6,8,0";

        Assert.Equal("1 2 3 | 1,3,9 (5,7,0) 2,4,10", Read(x, u, new() { AgentsIn = MatrixSide.Columns }));
        Assert.Empty(Warnings);
        Assert.Equal("1 2 | " + Steps, Read(x, u));
        Warned("the 2 rows were read as the agents");
    }

    [Fact]
    public void Same_row_shifts_only_matrices_of_equal_length()
    {
        Assert.Equal("1 2 | " + Steps, Read("1,2\n3,4\n9,10", "0,0\n5,6\n7,8", new() { SameRow = true }));
        Assert.Equal("1 2 | " + Steps, Read("1,2\n3,4\n9,10", "5,6\n7,8", new() { SameRow = true }));
        Warned("--same-row has no effect");
    }

    [Fact]
    public void A_missing_value_is_a_hole()
    {
        Assert.Equal("1 2 | 1,2 (5,6) 3,4 | 7,8 (1,1) 9,10", Read("1,2\n3,4\nNaN,0\n7,8\n9,10", "5,6\n0,0\n0,0\n1,1"));
        Warned("line 3: an empty cell");
    }

    [Theory]
    [InlineData("1,2\n3,4", "5,6\n7,8", "--agents-in rows or --agents-in columns")]
    [InlineData("1,2\n3,4\n5,6\n7,8", "5,6\n7,8", "is 4 by 2, and")]
    [InlineData("a,b\n1,2\n3,4\n5,6", "a,c\n5,6\n7,8", "only in the actions: 'b'")]
    [InlineData("a,episode\n1,2\n3,4\n5,6", "a,episode\n5,6\n7,8", "'episode' is no agent")]
    [InlineData("a,b", "1,2", "no matrix of numbers")]
    public void Matrices_that_do_not_pair_are_refused(string x, string u, string message) => Refused(message, () => Read(x, u));

    private string Read(string x, string u, LogOptions options = null) =>
        Spell(new LogSource(Save(x, "x.txt"), options ?? new(), Save(u, "u.txt")).Read(Warnings.Add));
}
