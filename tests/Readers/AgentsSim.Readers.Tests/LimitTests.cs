namespace AgentsSim.Readers.Tests;

public class LimitTests : InputTest
{
    [Theory]
    [InlineData("%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 1\n1 2 1")]
    [InlineData("*Vertices 1000000000000\n*Arcs\n1 2")]
    [InlineData("# Nodes: 1000000000000 Edges: 1\n0 1")]
    public void A_huge_count_of_nodes_is_refused(string text) => Refused("more than the limit", () => NetworkOf(text));

    [Theory]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 1000000000000\n1 2 1")]
    [InlineData("%%MatrixMarket matrix array real general\n10000000 10000000\n1")]
    [InlineData("*Vertices 10000000\n*Matrix\n0 1")]
    public void Nothing_is_allocated_for_entries_that_are_only_claimed(string text) => Refused("fewer", () => NetworkOf(text));

    [Theory]
    [InlineData("graph [ ", "a [ ")]
    [InlineData("<graphml><graph edgedefault='directed'>", "<a>")]
    [InlineData("<graphml><graph edgedefault='directed'><node id='a'><data key='k'>", "<NodeLabel>")]
    [InlineData("<gexf><graph>", "<nodes>")]
    public void Deep_nesting_is_refused(string start, string level) =>
        Refused("deeper than the limit", () => NetworkOf(start + string.Concat(Enumerable.Repeat(level, 100_000))));

    [Fact]
    public void Entities_are_neither_expanded_nor_fetched()
    {
        string secret = new Uri(Save("secret", "secret.txt")).AbsoluteUri;
        const string Body =
            "<graphml><graph edgedefault='directed'><node id='a'><data key='name'>&e;</data></node></graph></graphml>";
        Refused("entities are not expanded", () => NetworkOf("<!DOCTYPE graphml [<!ENTITY d 'x'><!ENTITY e '&d;&d;'>]>" + Body));
        Refused("entities are not expanded", () => NetworkOf($"<!DOCTYPE graphml [<!ENTITY e SYSTEM '{secret}'>]>" + Body));
        string dtd = new Uri(Save("<!ENTITY e 'fetched'>", "outer.dtd")).AbsoluteUri;
        Refused("entities are not expanded", () => NetworkOf($"<!DOCTYPE graphml SYSTEM '{dtd}'>" + Body));
        Refused("damaged",
            () => NetworkOf(BinaryFiles.Zip(("xl/workbook.xml", "<!DOCTYPE w [<!ENTITY e 'x'>]><workbook>&e;</workbook>"))));
    }

    [Fact]
    public void A_gzip_bomb_is_refused() =>
        Refused("unpacks to more than",
            () => NetworkOf(BinaryFiles.Gzip(Enumerable.Repeat((byte)'\n', 1 << 22).ToArray(), times: 2000)));

    [Fact]
    public void A_workbook_that_claims_to_unpack_hugely_is_refused()
    {
        const int UnpackedSizeInDirectory = 24;
        byte[] book = BinaryFiles.Workbook(("Links", "a,b,1"));
        BitConverter.GetBytes(int.MaxValue).CopyTo(book, book.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + UnpackedSizeInDirectory);
        Refused("unpacks to more than", () => NetworkOf(book));
    }

    [Fact]
    public void A_sheet_with_a_cell_in_the_far_corner_is_refused() => Refused(
        "spans more than the limit", () =>
            NetworkOf(BinaryFiles.Workbook(("Links", new string('\n', 20_000) + "<c r='XFD20001'><v>1</v></c>"))));

    [Theory]
    [InlineData(0xfc, 0xfc)]
    [InlineData(0xf9, 0x19)]
    public Task A_Parquet_footer_of_endless_structures_or_lists_is_refused(byte first, byte rest)
    {
        byte[] footer = [first, .. Enumerable.Repeat(rest, 1_000_000)];
        byte[] file = [.. "PAR1\u0015\0"u8, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8];
        return Task.Run(() => Refused("damaged", () => NetworkOf(file))).WaitAsync(TimeSpan.FromMinutes(2));
    }

    [Fact]
    public void An_endless_line_is_refused() =>
        Refused("a line is longer", () => NetworkOf("a,b\n" + new string('x', 17_000_000)));
}
