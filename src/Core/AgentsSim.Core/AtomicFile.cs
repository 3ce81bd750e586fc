namespace AgentsSim.Core;

/// <summary>Writes a file so that a crash or a full disk leaves the old content or the new, never a part.</summary>
public static class AtomicFile
{
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>
    /// Writes a result: it replaces only a file of ours, and enters the folder's list (see <see cref="OwnFiles"/>). With
    /// <paramref name="ownerOnly"/>, other users of a Unix machine cannot read it.
    /// </summary>
    public static void Write(string path, Action<Stream> write, bool ownerOnly = false)
    {
        OwnFiles.Require(path);
        Stage(path, write, ownerOnly, staged => OwnFiles.Move(staged, path));
    }

    /// <summary>Writes a file that is the user's to keep, so no list names it. The caller answers for replacing one.</summary>
    public static void WriteUnlisted(string path, Action<Stream> write, bool replace) =>
        Stage(path, write, ownerOnly: false, staged => FileMove.Move(staged, path, replace));

    private static void Stage(string path, Action<Stream> write, bool ownerOnly, Action<string> publish)
    {
        string staged = Scratch.PathIn(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 1 << 16 };
        if (ownerOnly && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            using (var stream = new FileStream(staged, options))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            publish(staged);
        }
        catch (Exception error)
        {
            if (File.Exists(staged))
                File.Delete(staged);
            if (!error.Message.Contains(staged, StringComparison.Ordinal))
                throw;
            // The staged file's name means nothing to the user.
            string message = error.Message.Replace(staged, path, StringComparison.Ordinal);
            throw error switch
            {
                UnauthorizedAccessException => new UnauthorizedAccessException(message, error),
                DirectoryNotFoundException => new DirectoryNotFoundException(message, error),
                _ => new IOException(message, error),
            };
        }
    }
}
