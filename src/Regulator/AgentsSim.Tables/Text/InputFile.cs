using System.IO.Compression;
using AgentsSim.Common;

namespace AgentsSim.Tables;

public enum FileKind
{
    Text,
    Workbook,
    Parquet,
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

    private InputFile(string path)
    {
        Path = path;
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
    }

    public string Path { get; }

    public FileKind Kind { get; }

    /// <summary>The first bytes, unpacked.</summary>
    public byte[] Start { get; }

    /// <summary>In lower case, with its dot, and without a final .gz.</summary>
    public string Extension =>
        System.IO.Path.GetExtension(Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Path[..^3] : Path)
            .ToLowerInvariant();

    public static InputFile Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file in it.");
        return File.Exists(path) ? new(path) : throw new InputException($"{path}: no such file. Check the path.");
    }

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
                "which is past the limit. If the data are real, give them as an unpacked text file.");
        }
    }

    public InputException Error(string message, Exception? cause = null) => new($"{Path}: {message}", cause);

    public InputException Error(long line, string message) => new($"{Path}, line {line}: {message}");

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
        // Without this switch, GZipStream takes a download that was cut short for a shorter file.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        using Stream packed = OpenStored();
        using var gzip = new GZipStream(packed, CompressionMode.Decompress);
        byte[] buffer = new byte[1 << 16];
        try
        {
            for (long unpacked = 0, read; (read = gzip.Read(buffer)) > 0;)
                RequireModestPacking(packed.Position, unpacked += read);
        }
        catch (InvalidDataException error)
        {
            throw Error("the gzip data are damaged or cut short. Copy or download the file again.", error);
        }
    }

    private FileKind Recognize(ReadOnlySpan<byte> start) => start switch
    {
        [] => throw Error("the file is empty. Save or export it again."),
        [(byte)'P', (byte)'K', 3, 4, ..] => FileKind.Workbook,
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..] => FileKind.Parquet,
        [0xd0, 0xcf, 0x11, 0xe0, ..] =>
            throw Error("it is an old .xls workbook, or one with a password. Save it as .xlsx without a password, or as CSV."),
        _ when IsOtherArchive(start) =>
            throw Error("it is an archive of a kind that is not read (only gzip is). Unpack it first."),
        _ => FileKind.Text,
    };

    // bzip2, xz, zstd, gzip inside gzip, and tar.
    private static bool IsOtherArchive(ReadOnlySpan<byte> start) =>
        start is [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] or [0xfd, 0x37, 0x7a, ..] or [0x28, 0xb5, 0x2f, 0xfd, ..]
            or [0x1f, 0x8b, ..]
        || (start.Length > 262 && start[256..].StartsWith("\0ustar"u8));
}
