using System.Buffers.Binary;
using System.Text.RegularExpressions;
using AgentsSim.Core.Numerics;

namespace AgentsSim.Core;

/// <summary>A vector, which has no <paramref name="Columns"/>, or a matrix by columns.</summary>
public sealed record PlainArray(int Rows, int? Columns, double[] Values);

/// <summary>Vectors and matrices of little-endian doubles in NumPy's .npy format, version 1.0.</summary>
public static partial class NpyFile
{
    /// <summary>The length of every header that is written, whatever the shape.</summary>
    public const int HeaderBytes = 128;

    private const int Preamble = 10;

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', 1, 0];

    public static void Write(string path, PlainArray array) => AtomicFile.Write(path, stream =>
    {
        stream.Write(Header(array.Rows, array.Columns, byColumns: true));
        stream.Write(MemoryMarshal.AsBytes(array.Values.AsSpan()));
    });

    public static byte[] Header(long rows, int? columns, bool byColumns)
    {
        string shape = columns is null ? $"{rows}," : $"{rows}, {columns}";
        string text = $"{{'descr': '<f8', 'fortran_order': {byColumns}, 'shape': ({shape}), }}";
        return [.. Magic, HeaderBytes - Preamble, 0, .. Encoding.ASCII.GetBytes(text.PadRight(HeaderBytes - Preamble - 1) + "\n")];
    }

    /// <summary>Null unless the stream begins with a vector or a matrix of this kind.</summary>
    public static (int Rows, int? Columns, bool ByColumns)? ReadHeader(Stream stream)
    {
        Span<byte> preamble = stackalloc byte[Preamble];
        if (stream.ReadAtLeast(preamble, Preamble, throwOnEndOfStream: false) < Preamble || !preamble.StartsWith(Magic))
            return null;
        var text = new byte[BinaryPrimitives.ReadUInt16LittleEndian(preamble[Magic.Length..])];
        stream.ReadAtLeast(text, text.Length, throwOnEndOfStream: false);
        if (HeaderText().Match(Encoding.ASCII.GetString(text)) is not { Success: true, Groups: var header })
            return null;
        int? columns = header["columns"].Success ? int.Parse(header["columns"].Value, CultureInfo.InvariantCulture) : null;
        return (int.Parse(header["rows"].Value, CultureInfo.InvariantCulture), columns, header["byColumns"].Value == "True");
    }

    public static PlainArray Read(string path)
    {
        InputException Damaged(string cause) => new($"{path}: {cause}. Restore the file, or design again.");
        if (!File.Exists(path))
            throw Damaged("no such file, though design.json names it");
        using FileStream stream = File.OpenRead(path);
        (int rows, int? columns, bool byColumns) =
            ReadHeader(stream) ?? throw Damaged("not a .npy file of version 1.0 with a vector or a matrix of float64");
        long count = (long)rows * (columns ?? 1);
        if (count > int.MaxValue / sizeof(double) || count * sizeof(double) != stream.Length - stream.Position)
            throw Damaged("its length is not the one that its header gives");
        var values = new double[count];
        stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        bool byRows = columns is not null && !byColumns;
        return new(rows, columns, byRows ? new MatrixView(values, columns!.Value, rows).T.Copy().Data : values);
    }

    [GeneratedRegex(
        @"^\{'descr': '<f8', 'fortran_order': (?<byColumns>True|False), " +
        @"'shape': \((?<rows>[0-9]{1,9}),( (?<columns>[0-9]{1,9}))?\)")]
    private static partial Regex HeaderText();
}
