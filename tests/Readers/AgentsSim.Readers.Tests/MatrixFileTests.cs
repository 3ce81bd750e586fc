using System.Text;
using AgentsSim.Tables.Matrices;

namespace AgentsSim.Readers.Tests;

/// <summary>The files are those that NumPy, SciPy and Octave wrote.</summary>
public class MatrixFileTests : InputTest
{
    private const string W = "0,1,0 0,0,2 3,0,0";

    [Theory]
    [InlineData("i8.npy", W)]
    [InlineData("u1.npy", W)]
    [InlineData("f2.npy", W)]
    [InlineData("f4_big.npy", W)]
    [InlineData("i2_big.npy", W)]
    [InlineData("long.npy", W)]
    [InlineData("fortran.npy", W)]
    [InlineData("version3.npy", W)]
    [InlineData("bool.npy", "0,1,0 0,0,1 1,0,0")]
    [InlineData("csr.npz", W)]
    [InlineData("csc.npz", W)]
    [InlineData("coo.npz", W)]
    [InlineData("dia.npz", W)]
    [InlineData("bsr.npz", W)]
    [InlineData("several.npz:W", W)]
    [InlineData("several.npz:d", "12 8 10")]
    [InlineData("scipy.mat", W)]
    [InlineData("logical.mat", "0,1,0 0,0,1 1,0,0")]
    [InlineData("v6.mat:W", W)]
    [InlineData("v6.mat:S", W)]
    [InlineData("v6.mat:Problem.A", W)]
    [InlineData("v7.mat:W", W)]
    [InlineData("v7.mat:S", W)]
    [InlineData("v7.mat:d", "12,8,10")]
    [InlineData("v7.mat:Problem.A", W)]
    [InlineData("v7.mat:Problem.aux.k", "2")]
    [InlineData("v7.mat:Problem.id", "7")]
    public void Every_type_and_layout_gives_the_same_numbers(string name, string expected)
    {
        Assert.Equal(expected, RowsOf(Fixture("matrices/" + name)));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_MAT_file_may_be_big_endian_and_keep_whole_doubles_in_bytes()
    {
        byte[] header = [.. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)), 1, 0, .. "MI"u8];
        byte[] array = Convert.FromHexString("0000000E00000030" + "00000006000000080000000600000000" +
            "00000005000000080000000200000002" + "0001000157000000" + "0004000201020304");
        Assert.Equal("1,3 2,4", RowsOf(Save([.. header, .. array])));
    }

    [Fact]
    public void A_gzipped_file_is_read() =>
        Assert.Equal(W, RowsOf(Save(BinaryFiles.Gzip(File.ReadAllBytes(Fixture("matrices/v7.mat")))) + ":S"));

    [Fact]
    public void A_sparse_matrix_stays_sparse()
    {
        StoredMatrix matrix = MatrixFile.Read(Fixture("matrices/huge.npz"), Warnings.Add);
        Assert.Equal([new MatrixEntry(999_999, 0, 5)], matrix.NonZeros());
        Refused("past the limit", matrix.ToDense);
    }

    [Fact]
    public void The_only_variable_that_fits_is_taken_and_named()
    {
        Assert.Equal(3, MatrixFile.Read(Fixture("matrices/struct.mat"), Warnings.Add, each => each.Rows > 1).Rows);
        Warned("struct.mat:Problem.A confirms it");
    }

    [Theory]
    [InlineData("v7.mat", "several matrices: 'W' (3 by 3), 'S' (3 by 3), 'd' (1 by 3)")]
    [InlineData("v7.mat:w", "no variable 'w'. It holds 'W'")]
    [InlineData("v7.mat:C", "cell2mat")]
    [InlineData("v7.mat:Z", "complex")]
    [InlineData("v7.mat:note", "text")]
    [InlineData("several.npz:names", "text")]
    [InlineData("csr.npz:W", "Leave out ':W'")]
    [InlineData("make.py:W", "Leave out ':W'")]
    [InlineData("complex.npy", "complex")]
    [InlineData("pickled.npy", "save_npz")]
    [InlineData("cube.npy", "3 dimensions")]
    [InlineData("version4.mat", "version 4")]
    public void What_is_no_single_real_matrix_is_refused_with_the_fix(string name, string message) =>
        Refused(message, () => RowsOf(Fixture("matrices/" + name)));

    [Theory]
    [InlineData("(100000, 100000)", "past the limit")]
    [InlineData("(999999999999999999, 999999999999999999)", "past the limit")]
    [InlineData("(10000, 10000)", "cut short")]
    public void Nothing_is_allocated_for_numbers_that_are_only_claimed(string shape, string message)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }}\n");
        Refused(message, () => RowsOf(Save([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header])));
    }

    [Fact]
    public void A_compressed_variable_that_claims_to_unpack_hugely_is_refused()
    {
        const int HeaderAndTag = 136;
        byte[] plain = File.ReadAllBytes(Fixture("matrices/scipy.mat"));
        byte[] packed = BinaryFiles.Zlib([14, 0, 0, 0, .. BitConverter.GetBytes(1 << 30), .. plain[HeaderAndTag..]]);
        byte[] file = [.. plain[..128], 15, 0, 0, 0, .. BitConverter.GetBytes(packed.Length), .. packed];
        Refused("unpacks to more than", () => RowsOf(Save(file)));
    }

    [Theory]
    [InlineData("MATLAB 7.3 MAT-file, Platform: GLNXA64\0", "W.mat", "'-v7'")]
    [InlineData("\u0089HDF\r\n\u001a\n\0", "W.h5", "HDF5")]
    [InlineData("<stata_dta><header><release>118</release>", "log.dta", "export delimited")]
    [InlineData("r\u0002\u0001\0\u0003\0", "old.dta", "Stata")]
    [InlineData("RDX3\nX\n\0\0\0\u0003", "W.RData", "R workspace")]
    [InlineData("\u00fd7zXZ\0", "W.rda", "R workspace")]
    [InlineData("X\n\0\0\0\u0003", "W.rds", "readRDS")]
    [InlineData("$FL2@(#) IBM SPSS", "log.sav", "SPSS")]
    [InlineData("ARROW1\0\0", "log.feather", "Feather")]
    [InlineData("\u0080\u0004\u0095", "G.gpickle", "pickle")]
    public void A_format_that_is_not_read_is_named(string start, string name, string message)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(start);
        Refused(message, () => ReadNetwork(Save(bytes, name)));
        Refused(message, () => ReadNetwork(Save(BinaryFiles.Gzip(bytes), name)));
    }

    private string RowsOf(string path)
    {
        DenseMatrix matrix = MatrixFile.Read(path, Warnings.Add).ToDense();
        return string.Join(' ', Enumerable.Range(0, matrix.Rows)
            .Select(row => Spell(Enumerable.Range(0, matrix.Columns).Select(column => matrix[row, column]))));
    }
}
