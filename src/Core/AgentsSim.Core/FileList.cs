using System.Security.Cryptography;

namespace AgentsSim.Core;

/// <summary>
/// <c>agentssim.files</c>: the files that we wrote in a folder and its subfolders. After a header with the version, each
/// line is a stamp and a name. Lines are only appended, and before the file appears, so a crash leaves none unlisted.
/// </summary>
internal sealed class FileList(string root, ListedStamps stamps)
{
    public const string FileName = "agentssim.files";

    /// <summary>The stamp of a file that is still being written, or whose writer was killed.</summary>
    public const string Growing = "growing";

    private const int Version = 1;
    private const string Header = "# Files written by AgentsSim, which removes no others. Version ";

    // A larger file is stamped by its length and its two ends, so that gigabytes of rounds need not be read again.
    private const int StampedBytes = 16 << 20;
    private const int MostTriesToOpen = 1000;

    // Every write consults the list, so a run with thousands of designs cannot afford to read it each time.
    private const int LeastBytesRemembered = 16 << 10;
    private static Reading? remembered;

    public string Root => root;

    public IEnumerable<string> Names => stamps.Names;

    public static bool IsIn(string folder) => Paths.IsTaken(PathIn(folder));

    /// <summary>The folder's list or, if it has none, the one that it would have had. Changes nothing.</summary>
    public static FileList Of(string root)
    {
        if (!IsIn(root))
        {
            ListedStamps found = ListedStamps.None;
            foreach (string name in UnlistedResults.In(root))
                found = found.With(StampOf(Path.Combine(root, name)), name);
            return new(root, found);
        }
        string path = PathIn(root);
        if (new FileInfo(path) is not { Exists: true, LinkTarget: null, Length: > 0 })
            throw NotAList(path);
        using FileStream stream = Open(path, FileAccess.Read, FileShare.Read);
        var state = FileState.Of(stream);
        if (remembered is { } last && last.State == state)
            return new(root, last.Stamps);
        ListedStamps read = Read(stream, path);
        if (state.Length >= LeastBytesRemembered)
            remembered = new(state, read);
        return new(root, read);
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

    public bool Mentions(string name) => stamps.ByName.ContainsKey(name);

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
        var before = FileState.Of(stream);
        stream.Seek(-1, SeekOrigin.End);
        string endOfTornLine = stream.ReadByte() == '\n' ? "" : "\n";
        stream.Write(Encoding.UTF8.GetBytes($"{endOfTornLine}{stamp} {name}\n"));
        stream.Flush(flushToDisk: true);
        if (remembered is { } last && last.State == before && StaysInside(name))
            remembered = new(FileState.Of(stream), last.Stamps.With(stamp, name));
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

    private static ListedStamps Read(FileStream stream, string path)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        if (reader.ReadLine() is not { } header || !header.StartsWith(Header, StringComparison.Ordinal)
            || !int.TryParse(header[Header.Length..], CultureInfo.InvariantCulture, out int version))
        {
            throw NotAList(path);
        }
        JsonFile.RequireKnownVersion(path, version, Version);
        ListedStamps lines = ListedStamps.None;
        while (reader.ReadLine() is { } line)
        {
            if (line.Split(' ', 2) is [string stamp, string name] && StaysInside(name))
                lines = lines.With(stamp, name);
        }
        return lines;
    }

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

    private sealed record FileState(string FullPath, long Length, DateTime Written)
    {
        public static FileState Of(FileStream open) => new(open.Name, open.Length, File.GetLastWriteTimeUtc(open.SafeFileHandle));
    }

    private sealed record Reading(FileState State, ListedStamps Stamps);
}
