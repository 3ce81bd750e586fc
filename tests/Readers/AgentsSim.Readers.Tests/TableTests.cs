using System.Globalization;
using AgentsSim.Networks;

namespace AgentsSim.Readers.Tests;

public class TableTests : InputTest
{
    private const string Clean = "a b c | a>b:0.5 b>c:-1200.25";

    [Theory]
    [InlineData("source,target,weight\na,b,0.5\nb,c,-1200.25\n")]
    [InlineData("source,target,weight\r\na,b,0.5\rb,c,-1200.25")]
    [InlineData("source;target;weight\na;b;0,5\nb;c;-1.200,25\n")]
    [InlineData("source\ttarget\tweight\na\tb\t0,5\nb\tc\t\u22121\u00a0200,25\n")]
    [InlineData("source|target|weight\na|b|5e-1\nb|c|-1'200.25\n")]
    [InlineData("\"source\",\"target\",\"weight\"\n\"a\",\"b\",\"0.5\"\n\"b\",\"c\",\"-1,200.25\"\n")]
    [InlineData(" SOURCE , Target , Weight (kg) \n a , \"b\" , 0.5\n b , c , -1200.25\n")]
    [InlineData("Trade, by firm\n,,\nsource,target,weight\n\na,b,0.5\n   \nb,c,-1200.25\n,,\n")]
    [InlineData("# 5\" disks\nsource,target,weight,\na,b,0.5,\n# a note, with a comma\nb,c,-1200.25,\n")]
    [InlineData("sep=;\nsource;target;weight\na;b;0.5\nb;c;-1200.25\n")]
    [InlineData(",source,target,weight\n0,a,b,0.5\n1,b,c,-1200.25\n")]
    [InlineData("Unnamed: 0,weight,target,source\n0,0.5,b,a\n1,-1200.25,c,b\n")]
    [InlineData("\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 0.5\n\"2\" \"b\" \"c\" -1200.25\n")]
    [InlineData("# target, source, weight\nb,a,0.5\nc,b,-1200.25\n")]
    [InlineData("source,target,weight,note\na,b,0.5,x; y\nb,c,-1200.25,\"two\nlines\"\n")]
    [InlineData("source,target,weight\na,b,0.5\n\ufeffsource,target,weight\nb,c,-1200.25\n")]
    [InlineData("a;b;0,5\nb;c;-1200,25\n")]
    [InlineData("a b 0,5\nb c -1200,25\n")]
    [InlineData("  a  b 0.5 # first, of two\nb\tc\t-1200.25\n")]
    public void Ways_of_saving_a_table_give_the_clean_result(string text)
    {
        Assert.Equal(Clean, NetworkOf(text));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void The_machines_locale_plays_no_part()
    {
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        Assert.Equal(Clean, NetworkOf("a,b,0.5\nb,c,-1200.25\n"));
    }

    [Theory]
    [InlineData("1.234", "point", "1.234")]
    [InlineData("1.234", "comma", "1234")]
    [InlineData("1,234", "point", "1234")]
    [InlineData("1,234", "comma", "1.234")]
    public void A_number_with_two_readings_needs_the_option(string number, string mark, string value)
    {
        Refused("--decimal point or --decimal comma", () => NetworkOf($"a;b;{number}\n"));
        Assert.Equal($"a b | a>b:{value}", NetworkOf($"a;b;{number}\n", new() { Table = new() { Decimal = mark } }));
    }

    [Fact]
    public void A_number_far_below_settles_the_decimal_mark()
    {
        Assert.Equal("a b c | a>b:1234 b>c:100.5",
            NetworkOf("a;b;1.234\n" + string.Concat(Enumerable.Repeat("b;c;1\n", 100)) + "b;c;0,5"));
        Warned("'1.234' was read as 1234");
    }

    [Theory]
    [InlineData("source;target;weight\na;b;0,5\nb;c;0.5", "line 3: '0.5' does not fit the decimal comma")]
    [InlineData("source,target,weight\na,b,0,5\nb,c,1,5", "line 2: the row has 4 cells")]
    [InlineData("source,target,note\na,b,5\" disk\nb,c,3\" disk\nc,d,", "line 2: a quote is not closed")]
    [InlineData("source,target\n\"a,b\nb,c\n", "line 2: a quote is not closed")]
    [InlineData("source,target,weight\n\"a\nb\",c,1\n\nb,c,12%", "line 5: '12%' in column 'weight'")]
    [InlineData("source,target,weight\na,b,NaN", "not a finite number")]
    [InlineData("source,target,weight\na,b,1e999", "not a finite number")]
    [InlineData("source;target;weight\na;b;1.23.4", "not a finite number")]
    [InlineData("source,target,weight,Weight\na,b,1,2", "both named")]
    public void Doubtful_cells_are_refused_with_their_line(string text, string message) =>
        Refused(message, () => NetworkOf(text));

    [Fact]
    public void Names_may_hold_delimiters_quotes_and_comment_marks() => Assert.Equal(
        "#tag x, \"y\" =sum | #tag>x, \"y\":1 =sum>#tag:1", NetworkOf("source,target\n#tag,\"x, \"\"y\"\"\"\n'=sum,#tag\n"));

    [Fact]
    public void The_sheet_that_holds_a_network_is_found()
    {
        byte[] book = BinaryFiles.Workbook(
            ("Notes", "From the survey\nMay"), ("Links", "Title\n\n,source,target,weight\n,a,b,0.5\n,b,c,-1200.25"));
        Assert.Equal(Clean, NetworkOf(book));
        Assert.Equal(Clean, NetworkOf(BinaryFiles.Gzip(book)));
    }

    [Fact]
    public void One_of_several_fitting_sheets_must_be_chosen()
    {
        byte[] book = BinaryFiles.Workbook(("2019", "source,target\na,b"), ("2020", "source,target\nb,a"));
        static NetworkOptions Sheet(string name) => new() { Table = new() { Sheet = name } };
        Refused("--sheet 2019", () => NetworkOf(book));
        Assert.Equal("b a | b>a:1", NetworkOf(book, Sheet("2020")));
        Assert.Equal("a b | a>b:1", NetworkOf(book, Sheet("1")));
        Refused("one of '2019', '2020'", () => NetworkOf(book, Sheet("2021")));
    }

    [Theory]
    [InlineData("<c t='e'><v>#DIV/0!</v></c>", "row 2: '#DIV/0!'")]
    [InlineData("<c><f>1+1</f><v></v></c>", "a formula with no saved value")]
    [InlineData("<c><f>1+1</f></c>", "a formula with no saved value")]
    public void A_cell_whose_value_is_unknown_is_not_taken_for_empty(string cell, string message) =>
        Refused(message, () => NetworkOf(BinaryFiles.Workbook(("Links", $"source,target,weight\na,b,{cell}"))));

    [Fact]
    public void A_formula_gives_its_saved_value() =>
        Assert.Equal("a b | a>b:1.234",
            NetworkOf(BinaryFiles.Workbook(("Links", "source,target,weight\na,b,<c><f>1+0.234</f><v>1.234</v></c>"))));
}
