using System.Text.RegularExpressions;
using AgentsSim.Networks;

namespace AgentsSim.Readers.Tests;

public class ColumnTests : InputTest
{
    private const string Loans = "year,lender,borrower,\"amount, in €\",rate\n2020,a,b,7,0.1\n2021,b,a,2,0.2\n";

    [Theory]
    [InlineData(Loans, "source=lender,target=borrower,weight=amount, in €")]
    [InlineData("Loans\n\n" + Loans, "Source = LENDER, Target = Borrower, weight = 4")]
    [InlineData(Loans, "source=2,target=3,weight=4")]
    [InlineData("1,7,a,b\n2,2,b,a", "source=3,target=4,weight=2")]
    [InlineData("target,source,weight\na,b,7\nb,a,2", "source=target,target=source")]
    [InlineData("from,Partner,weight\na,b,7\nb,a,2", "target=Partner")]
    [InlineData("from,to,weight,cost\na,b,1,7\nb,a,1,2", "weight=cost")]
    [InlineData(",0,1,2\n0,a,b,7\n1,b,a,2", "source=0,target=1,weight=2")]
    [InlineData("from,to,w,Art\na,b,7,Directed\nb,a,2,Directed", "direction=Art")]
    [InlineData("from,to,w,layer\na,b,7,x\nb,a,2,y", "relation=none")]
    public void Declared_columns_are_read_without_remark(string text, string columns)
    {
        Assert.Equal("a b | a>b:7 b>a:2", NetworkOf(text, With(columns)));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(Loans, "source=lender,target=debtor", "no column 'debtor' for the target")]
    [InlineData(Loans, "source=giver,target=taker", "one of 'year', 'lender', 'borrower'")]
    [InlineData(Loans, "source=lender", "no column is given for the target")]
    [InlineData(Loans, "source=lender,target=2", "both the source and the target")]
    [InlineData(Loans, "from=lender,to=borrower", "The roles are source, target")]
    [InlineData(Loans, "lender,borrower", "--columns source=COLUMN,target=COLUMN")]
    [InlineData(Loans, "source=a,source=b", "one column")]
    [InlineData(Loans, "source=2,target=3,relation=year", "several relations: '2020', '2021'")]
    [InlineData("a,b,1\nb,a,2", "source=1,target=4", "a number from 1 to 3")]
    [InlineData(Samples.Pajek, "source=1,target=2", "format is pajek")]
    public void Columns_that_cannot_be_meant_are_refused(string text, string columns, string message) =>
        Refused(message, () => NetworkOf(text, With(columns)));

    [Theory]
    [InlineData("year,lender,borrower,amount\n2020,a,b,7\n2020,b,a,2", "a b | a>b:7 b>a:2")]
    [InlineData("sector,Lending bank,Borrowing bank\nretail,a,b\nretail,b,a", "a b | a>b:1 b>a:1")]
    [InlineData("1,a,b\n2,b,a\n3,b,c", "a b c | a>b:1 b>a:1 b>c:1")]
    [InlineData("a,b,friend\nb,a,foe\nb,c,friend", "a b c | a>b:1 b>a:1 b>c:1")]
    public void The_flag_that_a_refusal_shows_gives_the_right_network(string text, string expected)
    {
        string refusal = Assert.Throws<Common.InputException>(() => NetworkOf(text)).Message;
        string shown = Regex.Match(refusal, "--columns '?([^'.]+)").Groups[1].Value;
        Assert.Equal(expected, NetworkOf(text, With(shown)));
    }

    [Fact]
    public void Declared_columns_choose_the_sheet() => Assert.Equal("a b | a>b:1", NetworkOf(
        BinaryFiles.Workbook(("Old", "source,target\nx,y"), ("New", "giver,taker\na,b")), With("source=giver,target=taker")));

    [Fact]
    public void Two_different_weights_are_refused() =>
        Refused("different weights", () => NetworkOf(Loans, With("weight=rate") with { Weight = "year" }));

    private static NetworkOptions With(string columns) => new() { Columns = ColumnChoice.OfLinks(columns) };
}
