using System.Security.Cryptography;

namespace AgentsSim.Core;

/// <summary>
/// <c>agentssim.files</c>: the files that we wrote in a folder and its subfolders. After a header with the version, each
/// line is a stamp and a name. Lines are only appended, and before the file appears, so a crash leaves none unlisted.
/// </summary>
internal sealed class FileList(string root, IEnumerable<(string Stamp, string Name)> lines)
{
    public const string FileName = "agentssim.files";

    /// <summary>The stamp of a file that is still being written, or whose writer was killed.</summary>
    public const string Growing = "growing";

    private const int Version = 1;
    private const string Header = "# Files written by AgentsSim, which removes no others. Version ";

    // A larger file is stamped by its length and its two ends, so that gigabytes of rounds need not be read again.
    private const int StampedBytes = 16 << 20;
    private const int MostTriesToOpen = 1000;

    private readonly ILookup<string, string> stamps = lines.ToLookup(line => line.Name, line => line.Stamp);

    public string Root => root;

    public IEnumerable<string> Names => stamps.Select(each => each.Key);

    public static bool IsIn(string folder) => Paths.IsTaken(PathIn(folder));

    /// <summary>The folder's list or, if it has none, the one that it would have had. Changes nothing.</summary>
    public static FileList Of(string root)
    {
        if (!IsIn(root))
            return new(root, UnlistedResults.In(root).Select(name => (StampOf(Path.Combine(root, name)), name)));
        string path = PathIn(root);
        if (new FileInfo(path) is not { Exists: true, LinkTarget: null, Length: > 0 })
            throw NotAList(path);
        using var reader = new StreamReader(Open(path, FileAccess.Read, FileShare.Read));
        if (reader.ReadLine() is not { } header || !header.StartsWith(Header, StringComparison.Ordinal)
            || !int.TryParse(header[Header.Length..], CultureInfo.InvariantCulture, out int version))
        {
            throw NotAList(path);
        }
        JsonFile.RequireKnownVersion(path, version, Version);
        List<(string, string)> lines = [];
        while (reader.ReadLine() is { } line)
        {
            if (line.Split(' ', 2) is [string stamp, string name] && StaysInside(name))
                lines.Add((stamp, name));
        }
        return new(root, lines);
    }

    public static string StampOf(string path)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        long length = new FileInfo(path).Length;
        if (length > 0)
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            byte[] block = new byte[1 << 16];
            for (int count; (count = file.ReadAtLeast(block, block.Length, throwOnEndOfStream: false)) > 0;)
            {
                hash.AppendData(block, 0, count);
                if (file.Position == StampedBytes / 2)
                    file.Position = Math.Max(file.Position, length - (StampedBytes / 2));
            }
        }
        return FormattableString.Invariant($"{length}:{Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 16)}");
    }

    public string PathOf(string name) => Path.Combine([root, .. name.Split('/')]);

    public bool Mentions(string name) => stamps.Contains(name);

    public bool IsGrowing(string name) => stamps[name].LastOrDefault() == Growing;

    /// <summary>Whether the file is there as we wrote it, and not behind a link.</summary>
    public bool Vouches(string name)
    {
        string path = PathOf(name);
        bool linked = name.Split('/') is [string subfolder, _] && Paths.IsLink(PathOf(subfolder));
        if (linked || !Mentions(name) || Paths.StartOf(path) is not { } start)
            return false;
        return IsGrowing(name) ? UnlistedResults.StartsLikeGrowingFile(name, start) : stamps[name].Contains(StampOf(path));
    }

    public void Append(string stamp, string name)
    {
        if (stamps[name].LastOrDefault() == stamp)
            return;
        using FileStream stream = Open(PathIn(root), FileAccess.ReadWrite, FileShare.None);
        stream.Seek(-1, SeekOrigin.End);
        string endOfTornLine = stream.ReadByte() == '\n' ? "" : "\n";
        stream.Write(Encoding.UTF8.GetBytes($"{endOfTornLine}{stamp} {name}\n"));
        stream.Flush(flushToDisk: true);
    }

    /// <summary>Writes the list anew, without the files that are gone.</summary>
    public void Save(bool replace)
    {
        var text = new StringBuilder($"{Header}{Version}\n");
        foreach (string name in Names.Where(name => File.Exists(PathOf(name))))
            text.AppendJoin("", stamps[name].Select(stamp => $"{stamp} {name}\n"));
        AtomicFile.WriteUnlisted(PathIn(root), stream => stream.Write(Encoding.UTF8.GetBytes(text.ToString())), replace);
    }

    public void Delete() => File.Delete(PathIn(root));

    private static string PathIn(string folder) => Path.Combine(folder, FileName);

    // A list may have been edited, or come from a stranger.
    private static bool StaysInside(string name) =>
        name.Split('/') is { Length: <= 2 } parts && name != FileName && name.AsSpan().IndexOfAny("\\:\0") < 0
        && Array.TrueForAll(parts, part => part.Trim('.', ' ') != "");

    private static InputException NotAList(string path) =>
        new($"{path} is damaged, or is not AgentsSim's list of its files. Move it away, or use another folder.");

    // The processes of a cluster share the list, and each holds it only for a moment.
    private static FileStream Open(string path, FileAccess access, FileShare share)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                return new(path, FileMode.Open, access, share, bufferSize: 0);
            }
            catch (IOException error) when (tries < MostTriesToOpen && FolderLock.IsHeldElsewhere(error))
            {
                Thread.Sleep(10);
            }
        }
    }
}
