namespace AgentsSim.Core;

/// <summary>
/// The only place that deletes or replaces results, and it does so only to files that we wrote and nobody has changed.
/// Whatever <see cref="AtomicFile.Write"/> puts in a tracked folder, or in a subfolder of it, is recorded as ours.
/// </summary>
public static class OwnFiles
{
    /// <summary>Makes the folder and its list, if they are missing.</summary>
    public static void Track(string folder)
    {
        if (!FileList.IsIn(folder))
            ResultSubfolders.RequireOutside(folder, "Use another folder.");
        Directory.CreateDirectory(folder);
        try
        {
            if (!FileList.IsIn(folder))
                FileList.Of(folder).Save(replace: false);
        }
        catch (IOException) when (FileList.IsIn(folder))
        {
            // Another process was first.
        }
    }

    /// <summary>The names of our files in the folder.</summary>
    public static IEnumerable<string> In(string folder) => In(FileList.Of(folder));

    /// <summary>Why no result may be written at this path, as a clause; null if one may.</summary>
    public static string? Obstacle(string path) => Find(path) is var (list, name) ? Obstacle(list, name) : null;

    /// <summary>Whether we wrote a file at this path, and the one that is there now has other contents.</summary>
    public static bool HasChanged(string path) =>
        Paths.StartOf(path) is not null && Find(path) is var (list, name) && list.Mentions(name) && !list.Vouches(name);

    public static void Require(string path)
    {
        if (Obstacle(path) is { } obstacle)
            throw new InputException($"{obstacle}, and is left as it is. Move it away, and try again.");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <summary>Puts a finished file of ours in its place.</summary>
    public static void Move(string from, string to)
    {
        Require(to);
        if (Find(to) is var (list, name) && !CheckpointFile.IsNamed(name))
            list.Append(FileList.StampOf(from), name);
        FileMove.Move(from, to, overwrite: true);
    }

    /// <summary>Announces a file that is about to be written in place, bit by bit. <see cref="Seal"/> follows it.</summary>
    public static void Grow(string path)
    {
        if (Find(path) is var (list, name))
            list.Append(FileList.Growing, name);
    }

    /// <summary>Records a grown file as it is now, so that a later change is noticed.</summary>
    public static void Seal(string path)
    {
        try
        {
            if (Find(path) is var (list, name) && list.IsGrowing(name) && list.Vouches(name))
                list.Append(FileList.StampOf(path), name);
        }
        catch (IOException)
        {
            // On a full disk the file stays listed as growing, as after a crash.
        }
    }

    /// <summary>Deletes the file if it is ours.</summary>
    public static void Delete(string path)
    {
        if (CheckpointFile.IsOurs(path) || (Find(path) is var (list, name) && list.Vouches(name)))
            File.Delete(path);
    }

    /// <summary>Deletes our files in one subfolder of a tracked folder, and the subfolder if that empties it.</summary>
    public static void ClearSubfolder(string subfolder)
    {
        if (!Directory.Exists(subfolder) || Paths.IsLink(subfolder))
            return;
        string prefix = Path.GetFileName(subfolder) + "/";
        Remove(FileList.Of(Path.GetDirectoryName(subfolder)!), name => name.StartsWith(prefix, StringComparison.Ordinal));
    }

    /// <summary>Deletes our files, and the folder if it holds no others.</summary>
    public static void Discard(string folder)
    {
        if (!Directory.Exists(folder))
            return;
        Remove(FileList.Of(folder), _ => true);
        Scratch.Sweep(folder);
        Abandon(folder);
    }

    /// <summary>Deletes the folder if it holds nothing but its list.</summary>
    public static void Abandon(string folder)
    {
        if (Directory.EnumerateFileSystemEntries(folder).Any(path => Path.GetFileName(path) != FileList.FileName))
            return;
        FileList.Of(folder).Delete();
        Directory.Delete(folder);
    }

    /// <summary>The files that are there and ours. Checkpoints change too often to be listed, and bear a signature.</summary>
    internal static IEnumerable<string> In(FileList list)
    {
        string folder = list.PathOf(CheckpointFile.Folder);
        string[] unlisted = Directory.Exists(folder) && !Paths.IsLink(folder) ? Directory.GetFiles(folder) : [];
        return list.Names.Where(list.Vouches).Union(
            unlisted.Where(CheckpointFile.IsOurs).Select(path => $"{CheckpointFile.Folder}/{Path.GetFileName(path)}"));
    }

    internal static string? Obstacle(FileList list, string name)
    {
        string path = list.PathOf(name);
        if (name.Split('/') is [string subfolder, _] && list.PathOf(subfolder) is var above
            && (Paths.IsLink(above) || File.Exists(above)))
        {
            return $"{above} is a link or a file, where AgentsSim needs a folder of its own";
        }
        if (!Paths.IsTaken(path) || CheckpointFile.IsOurs(path) || list.Vouches(name))
            return null;
        return Paths.IsLink(path) ? $"{path} is a link that AgentsSim did not make"
            : list.Mentions(name) ? $"{path} has been changed since AgentsSim wrote it"
            : $"{path} is not among the files that AgentsSim wrote there";
    }

    internal static void Remove(FileList list, Func<string, bool> chosen)
    {
        string[] names = [.. In(list).Where(chosen)];
        foreach (string name in names)
            File.Delete(list.PathOf(name));
        IEnumerable<string> inSubfolders = list.Names.Where(chosen).Concat(names).Where(name => name.Contains('/'));
        foreach (string name in inSubfolders.Select(name => name.Split('/')[0]).Distinct())
        {
            if (!Directory.Exists(list.PathOf(name)) || Paths.IsLink(list.PathOf(name)))
                continue;
            Scratch.Sweep(list.PathOf(name));
            if (!Directory.EnumerateFileSystemEntries(list.PathOf(name)).Any())
                Directory.Delete(list.PathOf(name));
        }
    }

    // The list beside the file, or else the one in the folder above.
    private static (FileList List, string Name)? Find(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, name = Path.GetFileName(path);
        string typed = Path.GetDirectoryName(path) ?? "";
        if (FileList.IsIn(folder))
            return (FileList.Of(typed), name);
        if (Path.GetDirectoryName(folder) is not { } above || !FileList.IsIn(above))
            return null;
        bool endsInName = Path.GetFileName(typed) == Path.GetFileName(folder);
        return (FileList.Of(endsInName ? Path.GetDirectoryName(typed)! : above), $"{Path.GetFileName(folder)}/{name}");
    }
}
