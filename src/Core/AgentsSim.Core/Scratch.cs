using System.Text.RegularExpressions;

namespace AgentsSim.Core;

/// <summary>Files and folders for work in progress. Their names are random, so none can be a user's.</summary>
public static partial class Scratch
{
    public static string PathIn(string folder) => Path.Combine(folder, $".agentssim-{Random.Shared.NextInt64():x16}.partial");

    /// <summary>Removes what a killed process left in a folder of results, and in the subfolders that belong to it.</summary>
    public static void SweepResults(string folder)
    {
        Sweep(folder);
        foreach (string subfolder in ResultSubfolders.In(folder))
            Sweep(subfolder);
    }

    /// <summary>Removes what a killed process left in the folder.</summary>
    internal static void Sweep(string folder)
    {
        foreach (FileSystemInfo entry in new DirectoryInfo(folder).GetFileSystemInfos(".agentssim-*"))
        {
            if (entry.LinkTarget is not null || !Name().IsMatch(entry.Name))
                continue;
            if (entry is DirectoryInfo)
                OwnFiles.Discard(entry.FullName);
            else
                entry.Delete();
        }
    }

    [GeneratedRegex(@"^\.agentssim-[0-9a-f]{16}\.partial$")]
    private static partial Regex Name();
}
