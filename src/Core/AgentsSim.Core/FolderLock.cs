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
        OwnFiles.Require(path);
        if (!File.Exists(path))
            OwnFiles.Grow(path);
        FileStream held = Open(folder, FileMode.OpenOrCreate, FileOptions.DeleteOnClose);
        Scratch.Sweep(folder);
        return held;
    }

    /// <summary>Refuses a folder that another process holds. Changes nothing.</summary>
    internal static void RequireIdle(string folder)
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

    internal static bool IsHeldElsewhere(IOException error) => Contention.Contains(error.HResult);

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
