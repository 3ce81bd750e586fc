using System.Buffers.Binary;
using System.Text.RegularExpressions;
using AgentsSim.Core.Numerics;

namespace AgentsSim.Core;

/// <summary>A vector, which has no <paramref name="Columns"/>, or a matrix by columns.</summary>
public sealed record PlainArray(int Rows, int? Columns, double[] Values);

/// <summary>Vectors and matrices of little-endian doubles in NumPy's .npy format, version 1.0.</summary>
public static partial class NpyFile
{
    private const int Preamble = 10, Alignment = 64;

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', 1, 0];

    public static void Write(string path, PlainArray array) => AtomicFile.Write(path, stream =>
    {
        string shape = array.Columns is { } columns ? $"{array.Rows}, {columns}" : $"{array.Rows},";
        string header = $"{{'descr': '<f8', 'fortran_order': True, 'shape': ({shape}), }}";
        header = header.PadRight(header.Length + Alignment - 1 - (Preamble + header.Length) % Alignment) + "\n";
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(Magic);
        writer.Write((ushort)header.Length);
        writer.Write(Encoding.ASCII.GetBytes(header));
        writer.Write(MemoryMarshal.AsBytes(array.Values.AsSpan()));
    });

    public static PlainArray Read(string path)
    {
        InputException Damaged(string cause) => new($"{path}: {cause}. Restore the file, or design again.");
        if (!File.Exists(path))
            throw Damaged("no such file, though design.json names it");
        using FileStream stream = File.OpenRead(path);
        Span<byte> preamble = stackalloc byte[Preamble];
        if (stream.ReadAtLeast(preamble, Preamble, throwOnEndOfStream: false) < Preamble || !preamble.StartsWith(Magic))
            throw Damaged("not a .npy file of version 1.0");
        var text = new byte[BinaryPrimitives.ReadUInt16LittleEndian(preamble[Magic.Length..])];
        stream.ReadAtLeast(text, text.Length, throwOnEndOfStream: false);
        if (Header().Match(Encoding.ASCII.GetString(text)) is not { Success: true, Groups: var header })
            throw Damaged("not a vector or a matrix of float64");

        int rows = int.Parse(header["rows"].Value, CultureInfo.InvariantCulture);
        int? columns = header["columns"].Success ? int.Parse(header["columns"].Value, CultureInfo.InvariantCulture) : null;
        long count = (long)rows * (columns ?? 1);
        if (count > int.MaxValue / sizeof(double) || count * sizeof(double) != stream.Length - stream.Position)
            throw Damaged("its length is not the one that its header gives");
        var values = new double[count];
        stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        bool byRows = columns is not null && header["byColumns"].Value == "False";
        return new(rows, columns, byRows ? new MatrixView(values, columns!.Value, rows).T.Copy().Data : values);
    }

    [GeneratedRegex(
        @"^\{'descr': '<f8', 'fortran_order': (?<byColumns>True|False), " +
        @"'shape': \((?<rows>[0-9]{1,9}),( (?<columns>[0-9]{1,9}))?\)")]
    private static partial Regex Header();
}
