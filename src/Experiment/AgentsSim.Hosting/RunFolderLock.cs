namespace AgentsSim.Hosting;

/// <summary>Keeps two processes out of one run folder. The system lets go of it however the holder ends.</summary>
public static class RunFolderLock
{
    public static IDisposable Take(RunFolder folder)
    {
        Directory.CreateDirectory(folder.Root);
        string path = Path.Combine(folder.Root, "run.lock");
        try
        {
            return new FileStream(
                path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InputException(
                $"{folder.Root} is in use by a run that is still going. Wait for it, or stop it first.", error);
        }
    }
}
