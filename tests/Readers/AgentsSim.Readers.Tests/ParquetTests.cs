using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

/// <summary>The files are those that DuckDB and Arrow wrote.</summary>
public class ParquetTests : InputTest
{
    [Theory]
    [InlineData("duckdb1.parquet")]
    [InlineData("duckdb2.parquet")]
    [InlineData("arrow2.parquet")]
    public void Every_type_reads_as_in_the_CSV_file_of_the_same_table(string name)
    {
        Table csv = Open(Fixture("tables/types.csv")), parquet = Open(Fixture("tables/" + name));
        foreach (string column in parquet.Preview[0].Cells)
            Assert.Equal(CellsOf(csv, column), CellsOf(parquet, column));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Identifiers_booleans_and_unused_times_give_the_network_of_the_CSV_file()
    {
        Assert.Equal("0cc175b9-c0f1-b6a8-31c3-99e269772661", ReadNetwork(Fixture("networks/t-uuid.parquet")).Names[0]);
        Assert.Equal("a b c | a>c:1 b>a:1 c>b:1", Spell(ReadNetwork(Fixture("networks/t-bool.parquet"))));
        Assert.Equal("a b c | a>b:2 b>c:0.5 c>a:3", Spell(ReadNetwork(Fixture("networks/t-tsV2.parquet"))));
        string layered = Fixture("networks/t-layerbool.parquet");
        Assert.Equal("a b c | a>b:2", Spell(ReadNetwork(layered, new() { Relation = "true" })));
        Assert.Empty(Warnings);
        Refused("several relations: 'true', 'false'", () => ReadNetwork(layered));
    }

    [Fact]
    public void Lists_and_records_matter_only_where_they_are_used()
    {
        string path = Fixture("tables/nested.parquet");
        Assert.Equal("a b | a>b:1", Spell(ReadNetwork(path)));
        Refused("'tags' holds lists", () => ReadNetwork(path, new() { Weight = "tags" }));
    }

    [Fact]
    public async Task A_column_is_decoded_only_if_it_is_used()
    {
        byte[] bytes = File.ReadAllBytes(Fixture("networks/t-tsV2.parquet"));
        await using (Parquet.ParquetReader reader = await Parquet.ParquetReader.CreateAsync(new MemoryStream(bytes)))
        {
            Parquet.Meta.ColumnMetaData time = reader.Metadata.RowGroups[0].Columns[^1].MetaData;
            Array.Fill(bytes, byte.MaxValue, (int)time.DataPageOffset, (int)time.TotalCompressedSize);
        }
        Assert.Equal("a b c | a>b:2 b>c:0.5 c>a:3", NetworkOf(bytes));
        Warned("'time' cannot be decoded");
        Refused("'time' is damaged", () => NetworkOf(bytes, new() { Weight = "time" }));
    }

    private static List<(string, double)> CellsOf(Table table, string name)
    {
        Header header = table.FindHeader(each => each.Names.Contains(name));
        int column = Array.IndexOf(header.Names, name);
        List<(string, double)> cells = [];
        using TableCursor row = table.Read(header);
        while (row.MoveNext())
            cells.Add(($"{name} {row.Name(column)}", header.IsNumeric(column) ? row.NumberOrNaN(column) : 0));
        return cells;
    }

    private Table Open(string path) => TableFile.Open(InputFile.Open(path), new(), Warnings.Add, _ => 1);
}
