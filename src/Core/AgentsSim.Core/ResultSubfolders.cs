using System.Text.RegularExpressions;

namespace AgentsSim.Core;

/// <summary>
/// The subfolders that a run or a sweep keeps for itself. Their files are in its list, so a list of their own would disown them.
/// </summary>
internal static partial class ResultSubfolders
{
    private static readonly string[] SignsOfResults =
        ["scenario.resolved.json", "regulator/brief.json", "sweep.json", "demonstration.json"];

    /// <summary>Those that are there. One that is a link, or has a list of its own, is someone else's.</summary>
    public static IEnumerable<string> In(string folder) => Directory.GetDirectories(folder)
        .Where(path => Name().IsMatch(Path.GetFileName(path)) && !Paths.IsLink(path) && !FileList.IsIn(path));

    /// <summary>Refuses a folder that is one of these, or lies in one.</summary>
    public static void RequireOutside(string folder, string fix)
    {
        for (string path = Paths.Real(folder); Path.GetDirectoryName(path) is { } above; path = above)
        {
            string name = Path.GetFileName(path);
            if (Name().IsMatch(name) && Keeps(above, name))
                throw new InputException($"{path} is part of the results in {above}, which writing there would break. {fix}");
        }
    }

    private static bool Keeps(string folder, string subfolder)
    {
        if (!FileList.IsIn(folder) && !SignsOfResults.Any(name => File.Exists(Path.Combine(folder, name))))
            return false;
        var list = FileList.Of(folder);
        return list.Names
            .Where(name => SignsOfResults.Contains(name) || name.StartsWith(subfolder + "/", StringComparison.Ordinal))
            .Any(name => File.Exists(list.PathOf(name)));
    }

    [GeneratedRegex("^(regulator|checkpoints|plots|nodes|agents|design-[0-9]+)$")]
    private static partial Regex Name();
}
