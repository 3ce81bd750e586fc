namespace AgentsSim.Core;

/// <summary>Keeps two processes out of one folder. The system lets go of it however the holder ends.</summary>
public static class FolderLock
{
    internal const string FileName = "run.lock";

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION.
    private static readonly int[] Contention = [11, 35, unchecked((int)0x80070020)];

    /// <summary>Also tracks the folder, and removes what a killed holder left half written.</summary>
    public static IDisposable Take(string folder)
    {
        OwnFiles.Track(folder);
        string path = Path.Combine(folder, FileName);
        WhileIdle(folder, () => RequireOwn(folder));
        if (!File.Exists(path))
            OwnFiles.Grow(path);
        FileStream held = Open(folder, FileMode.OpenOrCreate, FileOptions.DeleteOnClose);
        Scratch.SweepResults(folder);
        return held;
    }

    /// <summary>Refuses a user's file under the lock's name. Changes nothing.</summary>
    internal static void RequireOwn(string folder)
    {
        // A holder lists the file before it makes it, so the list must be read after the file was seen.
        if (Paths.IsTaken(Path.Combine(folder, FileName)) && OwnFiles.Obstacle(FileList.Of(folder), FileName) is { } obstacle)
            throw new InputException($"{obstacle}. Nothing was touched. Use another folder, or move it away.");
    }

    /// <summary>Runs a check of the folder, unless another process holds it. Changes nothing.</summary>
    internal static void WhileIdle(string folder, Action check)
    {
        RequireIdle(folder);
        try
        {
            check();
        }
        catch (InputException)
        {
            // A run that began during the check has written files that the list, as it was read, did not yet name.
            RequireIdle(folder);
            throw;
        }
    }

    internal static bool IsHeldElsewhere(IOException error) => Contention.Contains(error.HResult);

    private static void RequireIdle(string folder)
    {
        try
        {
            if (Paths.StartOf(Path.Combine(folder, FileName), bytes: 0) is not null)
                Open(folder, FileMode.Open, FileOptions.None).Dispose();
        }
        catch (FileNotFoundException)
        {
            // Its holder has just ended.
        }
    }

    private static FileStream Open(string folder, FileMode mode, FileOptions options)
    {
        try
        {
            return new(Path.Combine(folder, FileName), mode, FileAccess.ReadWrite, FileShare.None, 1, options);
        }
        catch (IOException error) when (IsHeldElsewhere(error))
        {
            throw new InputException($"{folder} is in use by a run that is still going. Wait for it, or stop it first.", error);
        }
    }
}
