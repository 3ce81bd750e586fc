using System.IO.Compression;
using System.Text;
using AgentsSim.Common;
using AgentsSim.Tables.Matrices;

namespace AgentsSim.Readers.Tests;

/// <summary>Binary files that a library would read without complaint, but not correctly.</summary>
public class PackedFileTests : InputTest
{
    [Theory]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.NoCompression)]
    public void Gzip_data_that_are_cut_anywhere_are_refused_whatever_the_process_unpacked_before(CompressionLevel level)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
            gzip.Write(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 12).Select(n => $"n{n},n{n + 1},1\n"))));
        byte[] whole = packed.ToArray();
        Assert.Equal(12, ReadNetwork(Save(whole)).Links);
        for (int length = 2; length < whole.Length; length++)
        {
            Refused("cut short", () => NetworkOf(whole[..length]));
            Refused("cut short", () => NetworkOf([.. whole, .. whole[..length]]));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(20_000)]
    public void Gzip_data_may_have_several_members_and_padding(int padding) => Assert.Equal(
        "a b | a>b:4", NetworkOf([.. BinaryFiles.Gzip("a,b,2\n"u8, times: 2), .. new byte[padding]]));

    [Theory]
    [InlineData("matrices/csr.npz", "")]
    [InlineData("matrices/several.npz", ":W")]
    [InlineData("matrices/v7.mat", ":W")]
    public void A_flipped_bit_in_a_matrix_with_checksums_changes_no_number(string name, string variable)
    {
        AssertRefusedOrSame(
            Flips(File.ReadAllBytes(Fixture(name))),
            Fixture(name),
            path => Spell(MatrixFile.Read(path + variable, Warnings.Add).ToDense().Values));
    }

    [Fact]
    public void A_flipped_bit_in_a_workbook_changes_no_link()
    {
        byte[] whole = BinaryFiles.Workbook(("Links", "source,target,weight\na,b,0.123456\nb,a,0.987654"));
        AssertRefusedOrSame(Flips(whole), Save(whole, "whole.xlsx"), path => Spell(ReadNetwork(path)));
    }

    [Theory]
    [InlineData("W.npy")]
    [InlineData("W.mat")]
    [InlineData("t-bool.parquet")]
    [InlineData("mergedm.xlsx")]
    public void A_binary_file_that_is_cut_short_gives_no_other_network(string name)
    {
        string path = Fixture("networks/" + name);
        byte[] whole = File.ReadAllBytes(path);
        IEnumerable<byte[]> cuts = Enumerable.Range(1, 49).Select(share => whole[..(whole.Length * share / 50)]);
        AssertRefusedOrSame(cuts, path, each => Spell(ReadNetwork(each)));
    }

    [Fact]
    public void Parquet_in_the_LZ4_of_Hadoop_is_refused_by_name() =>
        Refused("codec LZ4 in Hadoop's form", () => ReadNetwork(Fixture("networks/hadoop-lz4.parquet")));

    [Fact]
    public void The_zero_that_stands_for_a_formula_until_it_is_calculated_is_no_weight()
    {
        string path = Fixture("networks/unsaved-formulas.xlsx");
        Refused("row 3: column 'weight' holds a formula with no saved value", () => ReadNetwork(path));
        Assert.Equal(3, ReadNetwork(path, new() { Weight = "none" }).Links);
        Warned("2 cells in all");
    }

    [Fact]
    public void A_calculated_formula_may_give_zero_or_an_empty_text() => Assert.Equal("a b | b>a:1", NetworkOf(
        BinaryFiles.Workbook(
            ("Links", "source,target,weight\na,b,<c><f>1-1</f><v>0</v></c>\nb,a,<c t='str'><f>T(1)</f><v/></c>"))));

    [Theory]
    [InlineData("source,target,weight\na,b,1\n<c><f>B2</f></c>,a,2", "no saved value")]
    [InlineData("source,target,weight\na,b,<c t='str'><f>1+1</f></c>\nb,a,2", "no saved value")]
    [InlineData("source,target,amount\na,b,<c><f>1+1</f></c>\nb,a,<c><f>1+2</f></c>", "no saved value")]
    [InlineData("source,target,weight\na,b,1\nb,<c t='e'><f>Z9</f><v>#REF!</v></c>,2", "'#REF!' in column 'target'")]
    public void A_formula_without_a_value_is_neither_a_name_nor_a_missing_weight(string rows, string cause) =>
        Refused(cause, () => NetworkOf(BinaryFiles.Workbook(("Links", rows))));

    private static IEnumerable<byte[]> Flips(byte[] whole)
    {
        for (int at = 0; at < whole.Length; at += 3)
        {
            byte[] damaged = [.. whole];
            damaged[at] ^= (byte)(1 << (at % 8));
            yield return damaged;
        }
    }

    private void AssertRefusedOrSame(IEnumerable<byte[]> damaged, string whole, Func<string, string> read)
    {
        string expected = read(whole);
        foreach (byte[] bytes in damaged)
        {
            string found = expected;
            Exception? error = Record.Exception(() => found = read(Save(bytes)));
            Assert.True(error is null or InputException, $"{error}");
            Assert.Equal(expected, found);
        }
    }
}
