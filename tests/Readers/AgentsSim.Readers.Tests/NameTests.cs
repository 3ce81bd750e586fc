using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

public class NameTests : InputTest
{
    [Theory]
    [InlineData("3", "3.0", "3.0000", "3e0", "3.000000000000000000e+00", "0.3E+01", "30e-1", " 3.00 ")]
    [InlineData("100000", "1e+05", "1E5", "1.0e5")]
    [InlineData("0", "0.0", "0.000000e+00")]
    [InlineData("-2", "-2.00", "-2e0")]
    [InlineData("9007199254740993", "9007199254740993.0", "9.007199254740993e15")]
    public void A_whole_number_is_one_id_however_it_is_printed(params string[] spellings) =>
        Assert.All(spellings, each => Assert.Equal(spellings[0], NameText.Clean(each).ToString()));

    [Theory]
    [InlineData("01", "01.0", "007e0", "1.10", "1.1", "1.5e0", "3.0000000000000000001", "1e-1")]
    [InlineData("1e99", "0e12", "3e", "3.0.0", "3.0a", "+3", "1,0", "e3", "-", "3.")]
    public void Leading_zeros_and_fractions_stay_text(params string[] names) =>
        Assert.All(names, name => Assert.Equal(name, NameText.Clean(name).ToString()));

    [Theory]
    [InlineData("3.0000 1.0000 0.5000\n1.0000 3.0000 2.0000\n", "1 3 | 1>3:2 3>1:0.5")]
    [InlineData("from,to\n3.000,1.000\n", "1 3 | 3>1:1")]
    [InlineData("from;to;weight\n3,00;1,000;0,50\n", "1 3 | 3>1:0.5")]
    [InlineData("from;to;weight\n1.000;1;0,50\n", "1.000 1 | 1.000>1:0.5")]
    [InlineData("from,to\n\"1,0\",\"1,1\"\n", "1,0 1,1 | 1,0>1,1:1")]
    [InlineData(",1.00,2.00\n1,0,5\n2,0,0\n", "1 2 | 2>1:5")]
    [InlineData("*Vertices 2\n1 \"7.0\"\n2 \"8.0\"\n*Arcs\n1.0 2.0\n", "7 8 | 7>8:1")]
    [InlineData("graph [ directed 1 node [ id 1.0 ] node [ id 2 ] edge [ source 1 target 2.00 ] ]", "1 2 | 1>2:1")]
    [InlineData("graph [ directed 1 edge [ source 1 target 2.0 ] edge [ source 2 target 1e0 ] ]", "1 2 | 1>2:1 2>1:1")]
    [InlineData("graph [ directed 1 node [ id 1e1 ] node [ id 10 ] edge [ source 10 target 1e1 ] ]", "1e1 10 | 10>1e1:1")]
    public void Every_reader_follows_the_rule(string text, string expected) => Assert.Equal(expected, NetworkOf(text));
}
