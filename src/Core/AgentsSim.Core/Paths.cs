namespace AgentsSim.Core;

/// <summary>Questions about paths in which symbolic links matter.</summary>
public static class Paths
{
    // The system's own limit; a longer chain is a loop.
    private const int MostLinks = 40;

    public static bool IsLink(string path) => new FileInfo(Path.TrimEndingDirectorySeparator(path)).LinkTarget is not null;

    /// <summary>Whether a file, a folder or a link has this name, even a link that leads nowhere.</summary>
    public static bool IsTaken(string path) => Path.Exists(path) || IsLink(path);

    /// <summary>Whether two paths lead to the same place.</summary>
    public static bool AreSame(string one, string other) => Path.GetRelativePath(Real(one, 0), Real(other, 0)) == ".";

    /// <summary>The first characters of a plain file, one for each byte; null for anything else.</summary>
    public static string? StartOf(string path, int bytes = 256)
    {
        var file = new FileInfo(path);
        if (!file.Exists || file.LinkTarget is not null)
            return null;
        // A pipe has no length either, and opening it would wait for a writer.
        if (file.Length == 0)
            return "";
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        byte[] start = new byte[Math.Min(bytes, file.Length)];
        return Encoding.Latin1.GetString(start, 0, stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
    }

    /// <summary>The full path, with every link in it followed.</summary>
    internal static string Real(string path) => Real(path, links: 0);

    private static string Real(string path, int links)
    {
        var entry = new FileInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (entry.DirectoryName is not { } above)
            return entry.FullName;
        string parent = Real(above, links);
        return entry.LinkTarget is { } target && links < MostLinks
            ? Real(Path.Combine(parent, target), links + 1)
            : Path.Combine(parent, entry.Name);
    }
}
