namespace AgentsSim.Readers.Tests;

public class WorkbookTests : InputTest
{
    [Fact]
    public void A_merged_cell_of_a_matrix_counts_for_all_that_it_covers() =>
        Assert.Equal("a b c | a>c:1 b>a:2 b>c:1 c>b:1", Spell(ReadNetwork(Fixture("networks/mergedm.xlsx"))));

    [Theory]
    [InlineData("source,target,weight\na,b,2\n,c\nb,a,3", "A2:A3 C2:C3")]
    [InlineData("Trade\n\nsource,target,weight\na,b,2\na,c,2\nb,a,3", "A1:C2")]
    [InlineData("2020\nsource,target,weight\na,b,2\na,c,2\nb,a,3", "A1:F1")]
    [InlineData("source,target,Flows\n,,weight,note\na,b,2\na,c,2\nb,a,3", "A1:A2 B1:B2 C1:D1")]
    [InlineData("source,,target,weight\na,,b,2\na,,c,2\nb,,a,3", "A1:B1 A2:B2 A3:B3 A4:B4")]
    [InlineData("source,target,weight\na,b,2\n\na,c,2\nb,a,3", "A2:A3 B2:B3 C2:C3")]
    [InlineData("source,target,weight\na,b,2\nhidden,c,2\nb,a,3", "A2:A3 A3:A4")]
    public void Merges_fill_cells_but_add_no_rows_and_no_names(string rows, string merges)
    {
        Assert.Equal("a b c | a>b:2 a>c:2 b>a:3", NetworkOf(BinaryFiles.MergedSheet(rows, merges)));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_merge_may_reach_a_column_that_has_no_cell_of_its_own() =>
        Assert.Equal("1 2 3 | 1>2:4 1>3:6 2>1:5 3>1:5",
            NetworkOf(BinaryFiles.MergedSheet("0,5\n4,0\n6,0", "B1:C1"), new() { Format = "matrix" }));

    [Fact]
    public void A_merge_across_a_long_sheet_counts_against_the_limit() => Refused(
        "spans more than the limit", () => NetworkOf(BinaryFiles.MergedSheet(new string('\n', 20_000) + "a,b", "A1:XFD9")));

    [Fact]
    public void A_date_is_spelled_as_in_a_CSV_file() => Assert.Equal("a b | a>b:1", NetworkOf(
        BinaryFiles.Workbook(("Links", "source,target,layer\na,b,<c t='d'><v>2024-01-02</v></c>\nb,a,other")),
        new() { Relation = "2024-01-02" }));
}
