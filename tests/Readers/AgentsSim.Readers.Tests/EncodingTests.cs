using System.Text;
using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

public class EncodingTests : InputTest
{
    private const string Western = "source,target,weight\nSociété,Müller,2\n";
    private const string WesternLinks = "Société Müller | Société>Müller:2";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Unicode_is_recognized_by_its_first_bytes(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Western)];
        Assert.Equal(Western, TextFile.ReadAllText(Save(bytes)));
        Assert.Equal(WesternLinks, NetworkOf(BinaryFiles.Gzip(bytes)));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Western_text_is_read_as_Windows_1252_only_with_a_warning()
    {
        Assert.Equal(WesternLinks, NetworkOf(Encoding.Latin1.GetBytes(Western)));
        Warned("line 2: the encoding is not UTF-8, so it was read as Windows-1252");
        Refused("Save the file as UTF-8.", () => TextFile.ReadAllText(Save(Encoding.Latin1.GetBytes(Western))));
    }

    [Theory]
    [InlineData("cp1251", "Газпром")]
    [InlineData("shift_jis", "表計算")]
    [InlineData("936", "中国")]
    public void Other_code_pages_must_be_named(string page, string name)
    {
        byte[] bytes = TextEncodings.Named(page)!.GetBytes($"source,target\n{name},b\n");
        Refused("game.network.encoding: ",
            () => NetworkOf(bytes, new() { Table = new() { Names = OptionNames.Under("game.network") } }));
        Assert.Equal($"{name} b | {name}>b:1", NetworkOf(bytes, new() { Table = new() { Encoding = page } }));
    }

    [Fact]
    public void A_stray_byte_in_UTF8_is_refused_with_its_line() =>
        Refused("line 3: the text is not in the encoding UTF-8",
            () => NetworkOf([.. Encoding.UTF8.GetBytes(Western), 0xeb, .. ",b,1"u8]));

    [Fact]
    public void XML_is_decoded_as_it_declares()
    {
        const string Xml =
            "<?xml version='1.0' encoding='windows-1251'?><gexf><graph><nodes><node id='Газ'/></nodes></graph></gexf>";
        Assert.Equal("Газ |", NetworkOf(TextEncodings.Named("1251")!.GetBytes(Xml)));
    }

    [Theory]
    [InlineData("Socie\u0301te\u0301", "Société")]
    [InlineData("Vie\u0323\u0302t", "Việt")]
    [InlineData("\u1112\u1161\u11ab", "한")]
    [InlineData("Big\u00a0Oil", "Big Oil")]
    public void Names_that_look_the_same_are_one_agent(string typed, string plain) =>
        Assert.Equal($"{plain} b | {plain}>b:1 b>{plain}:1", NetworkOf($"source,target\n{typed},b\nb,{plain}\n"));

    [Fact]
    public void Files_that_are_not_text_say_what_they_are()
    {
        Refused("empty", () => NetworkOf(""));
        Refused("line 2: it holds a NUL byte", () => NetworkOf("a,b,1\nb,\0,2"));
        Refused("Unpack it", () => NetworkOf(BinaryFiles.Zip(("edges.csv", "a,b,1"))));
        Refused("Unpack it", () => NetworkOf("BZh91AY&SY"));
        Refused(".xls", () => NetworkOf([0xd0, 0xcf, 0x11, 0xe0, 0xa1]));
        Refused("not a known encoding", () => NetworkOf(Western, new() { Table = new() { Encoding = "klingon" } }));
    }

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_refused()
    {
        byte[] whole = BinaryFiles.Gzip(
            Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 5000).Select(i => $"{i} {i + 1}\n"))));
        Refused("cut short", () => NetworkOf(whole[..(whole.Length / 2)]));
    }
}
