namespace AgentsSim.Core;

/// <summary>Guards results against being overwritten.</summary>
public static class OutputFolder
{
    /// <summary>Refuses a folder that holds any of <paramref name="results"/>, unless forced. Changes nothing.</summary>
    public static void RequireFree(string folder, bool force, IEnumerable<string> results)
    {
        if (string.IsNullOrWhiteSpace(folder))
            throw new InputException("--out is empty. Give it the name of a folder.");
        for (string? path = Path.GetFullPath(folder); path is not null; path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
                throw new InputException($"{path} is a file, not a folder. Give --out another name.");
        }
        if (!force && Existing(folder, results).FirstOrDefault() is { } held)
        {
            throw new InputException(
                $"{folder} already holds results ({Path.GetFileName(held)}). " +
                "Give --out another folder, or add --force to replace them.");
        }
    }

    /// <summary>Makes the folder. Forcing removes the named results (wildcards allowed) and leaves every other file.</summary>
    public static void Prepare(string folder, bool force, IReadOnlyCollection<string> results)
    {
        RequireFree(folder, force, results);
        foreach (string path in Existing(folder, results).ToList())
        {
            if (Directory.Exists(path))
                Directory.Delete(path, recursive: true);
            else
                File.Delete(path);
        }
        Directory.CreateDirectory(folder);
    }

    private static IEnumerable<string> Existing(string folder, IEnumerable<string> results) =>
        Directory.Exists(folder) ? results.SelectMany(name => Directory.EnumerateFileSystemEntries(folder, name)) : [];
}
