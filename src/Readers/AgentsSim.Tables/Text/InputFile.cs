using System.IO.Compression;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables.Matrices;

namespace AgentsSim.Tables;

public enum FileKind
{
    Text,
    Workbook,
    Parquet,
    Npy,
    Npz,
    Mat,
}

/// <summary>A user's file, gzipped or not, that can be read any number of times. Its content tells its kind.</summary>
public sealed class InputFile
{
    private const long LargestFile = 8L << 30;
    private const int LargestInMemory = 1 << 30;

    // Ordinary data pack 3 to 20 times. Only a matrix of zeros packs far better, hence the allowance.
    private const long UnpackedAllowance = 256 << 20;
    private const int LargestPackingRatio = 100;

    private readonly byte[]? piped;
    private readonly bool gzipped;

    private InputFile(string path, string? variable)
    {
        (Path, Variable) = (path, variable);
        using (Stream stored = OpenStored())
        {
            if (!stored.CanSeek)
                piped = ToMemory(stored).ToArray();
            else if (stored.Length > LargestFile)
                throw TooLarge();
        }
        gzipped = ReadStart() is [0x1f, 0x8b, ..];
        if (gzipped)
            RequireSoundGzip();
        Start = ReadStart();
        Kind = Recognize(Start);
        if (Kind is FileKind.Workbook or FileKind.Npz)
            ZipCheck.RequireSound(this);
        if (variable is not null && !HoldsMatrices)
            throw Error($"only binary .mat and .npz files have variables. Leave out {Wording.Quote(":" + variable)}.");
    }

    public string Path { get; }

    /// <summary>What followed the path, as in FILE:VARIABLE.</summary>
    public string? Variable { get; }

    public FileKind Kind { get; }

    /// <summary>Whether it is for <see cref="MatrixFile"/>.</summary>
    public bool HoldsMatrices => Kind is FileKind.Npy or FileKind.Npz or FileKind.Mat;

    /// <summary>The first bytes, unpacked.</summary>
    public byte[] Start { get; }

    /// <summary>In lower case, with its dot, and without a final .gz.</summary>
    public string Extension =>
        System.IO.Path.GetExtension(Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Path[..^3] : Path)
            .ToLowerInvariant();

    /// <summary>Opens FILE or FILE:VARIABLE.</summary>
    public static InputFile Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file in it.");
        (string file, string? variable) = Split(path);
        return File.Exists(file) ? new(file, variable) : throw new InputException($"{path}: no such file. Check the path.");
    }

    public static bool Exists(string path) => File.Exists(FileOf(path));

    /// <summary>FILE, of FILE or FILE:VARIABLE.</summary>
    public static string FileOf(string path) => Split(path).Path;

    public Stream OpenRead() => gzipped ? new GZipStream(OpenStored(), CompressionMode.Decompress) : OpenStored();

    public Stream OpenSeekable()
    {
        if (!gzipped)
            return OpenStored();
        using Stream unpacked = OpenRead();
        return ToMemory(unpacked);
    }

    public void RequireModestPacking(long packed, long unpacked)
    {
        if (unpacked > LargestFile)
            throw TooLarge();
        if (unpacked > Math.Max(UnpackedAllowance, packed * LargestPackingRatio))
        {
            throw Error($"it unpacks to more than {UnpackedAllowance >> 20} MB and over {LargestPackingRatio} times its size, " +
                "which is past the limit. If the data are real, save them without compression.");
        }
    }

    public InputException Error(string message, Exception? cause = null) => new($"{Path}: {message}", cause);

    public InputException Error(long line, string message) => new($"{Path}, line {line}: {message}");

    // A file whose own name holds a colon comes first.
    private static (string Path, string? Variable) Split(string path) =>
        !File.Exists(path) && path.LastIndexOf(':') is > 0 and var colon ? (path[..colon], path[(colon + 1)..]) : (path, null);

    private InputException TooLarge() => Error($"it is larger than the limit of {LargestFile >> 30} GB. Use a part of it.");

    // Sharing lets us read a file that a spreadsheet program holds open.
    private Stream OpenStored() => piped is not null
        ? new MemoryStream(piped, writable: false)
        : new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 16);

    private byte[] ReadStart()
    {
        using Stream stream = OpenRead();
        byte[] start = new byte[512];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    private MemoryStream ToMemory(Stream stream)
    {
        var copy = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            if (copy.Length + read > LargestInMemory)
            {
                throw Error(
                    $"it is past the limit of {LargestInMemory >> 30} GB for what is held in memory. Save it as a plain file.");
            }
            copy.Write(buffer, 0, read);
        }
        copy.Position = 0;
        return copy;
    }

    private void RequireSoundGzip()
    {
        using Stream packed = OpenStored();
        if (!GzipCheck.IsWhole(packed, unpacked => RequireModestPacking(packed.Position, unpacked)))
            throw Error("the gzip data are damaged or cut short. Copy or download the file again.");
    }

    private FileKind Recognize(ReadOnlySpan<byte> start) => start switch
    {
        [] => throw Error("the file is empty. Save or export it again."),
        _ when start.StartsWith(NpyArray.Mark) => FileKind.Npy,
        _ when MatFile.IsMarked(start) => FileKind.Mat,
        _ when MatFile.IsCutInHeader(start) => throw Error("the MATLAB file is cut short. Copy or save it again."),
        _ when ForeignFiles.Refusal(start, Extension) is { } refusal => throw Error(refusal),
        [(byte)'P', (byte)'K', 3, 4, ..] => NpzArchive.IsMarked(start) ? FileKind.Npz : FileKind.Workbook,
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..] => FileKind.Parquet,
        _ => FileKind.Text,
    };
}
