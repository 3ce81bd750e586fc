using System.IO.Compression;

namespace AgentsSim.Tables.Matrices;

/// <summary>MATLAB's Level 5 MAT-file, which versions 5 to 7 write: a header, then an element for each variable.</summary>
internal sealed class MatFile(Stream stream, InputFile file)
{
    private const int HeaderLength = 128;
    private const int TagLength = 8;
    private const uint Compressed = 15;
    private const int MostVariables = 100_000;

    private readonly bool bigEndian = file.Start[HeaderLength - 1] == 'I';
    private long unpacked;
    private int listed;

    private static ReadOnlySpan<byte> Title => "MATLAB 5.0 MAT-file"u8;

    /// <summary>The header ends with the version 0x0100 and the letters MI, in the writer's byte order.</summary>
    public static bool IsMarked(ReadOnlySpan<byte> start) =>
        start.Length >= HeaderLength
        && start[..HeaderLength] is [.., 0, 1, (byte)'I', (byte)'M'] or [.., 1, 0, (byte)'M', (byte)'I'];

    /// <summary>The header starts with words, so what is left of it could pass for a table.</summary>
    public static bool IsCutInHeader(ReadOnlySpan<byte> start) =>
        start.Length < HeaderLength && (start.StartsWith(Title) || (start.Length > 2 && Title.StartsWith(start)));

    public IEnumerable<MatrixVariable> Variables()
    {
        for (long start = HeaderLength, length; start < stream.Length; start += TagLength + length)
        {
            stream.Position = start;
            (uint type, length) = ReadTag(stream);
            if (length > stream.Length - stream.Position)
                throw new EndOfStreamException();
            foreach (MatrixVariable variable in type == Compressed ? Unpack() : ReadArray(stream, type, length))
            {
                yield return ++listed <= MostVariables
                    ? variable
                    : throw file.Error($"it has more variables than the limit of {MostVariables}. Save only those needed.");
            }
        }
    }

    private IEnumerable<MatrixVariable> Unpack()
    {
        using var content = new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true);
        (uint type, long length) = ReadTag(content);
        var bytes = new ByteReader(content, length, file) { BigEndian = bigEndian };
        // Only what is read counts against the limit, so that a huge variable does not stand in the way of the others.
        void Admit() => file.RequireModestPacking(stream.Length, unpacked + length);
        foreach (MatrixVariable variable in new MatArray(bytes, Admit).Read(type, length))
        {
            yield return variable.Load is not { } load ? variable : variable with
            {
                Load = place =>
                {
                    StoredMatrix matrix = load(place);
                    // zlib compares its checksum once it is asked for more than there is.
                    bytes.SkipTo(length);
                    return content.ReadByte() < 0 ? matrix : throw new InvalidDataException("a variable overruns its length");
                },
            };
        }
        unpacked += bytes.Position;
    }

    private IEnumerable<MatrixVariable> ReadArray(Stream content, uint type, long length) =>
        new MatArray(new(content, length, file) { BigEndian = bigEndian }, admit: () => { }).Read(type, length);

    private (uint Type, long Length) ReadTag(Stream content)
    {
        var bytes = new ByteReader(content, TagLength, file) { BigEndian = bigEndian };
        return (bytes.ReadUInt32(), bytes.ReadUInt32());
    }
}
