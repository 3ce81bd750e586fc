namespace AgentsSim.Core;

/// <summary>The folder that <c>--out</c> names, and what a command may do to it. Names are relative, with '/'.</summary>
/// <param name="Root">The folder, as it was typed.</param>
/// <param name="Force">Earlier results may be removed.</param>
/// <param name="Needs">Names that the command will write or read back, so that it fails before its work and not after.</param>
public sealed record OutputFolder(string Root, bool Force, IReadOnlyCollection<string> Needs)
{
    /// <summary>Which of our files count as earlier results.</summary>
    public Func<string, bool> Replaces { get; init; } = _ => true;

    /// <summary>The files that the command reads. None is removed, even one that we wrote.</summary>
    public IReadOnlyCollection<string> Inputs { get; init; } = [];

    /// <summary>The command takes no lock, and may write beside a run that is going.</summary>
    public bool IsShared { get; init; }

    /// <summary>What a refusal calls the ways to name another folder, and to allow replacing.</summary>
    public (string Out, string Force) Options { get; init; } = ("--out", "--force");

    /// <summary>Refuses a name that no folder can have.</summary>
    public static void RequireFolder(string root, string option = "--out")
    {
        if (string.IsNullOrWhiteSpace(root))
            throw new InputException($"{option} is empty. Give it the name of a folder.");
        for (string? path = Path.GetFullPath(root); path is not null; path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
                throw new InputException($"{path} is a file, not a folder. Give {option} another name.");
        }
    }

    /// <summary>The same, where these files of ours do not count as results.</summary>
    public OutputFolder Sparing(IReadOnlyCollection<string> names) => Sparing(names.Contains);

    public OutputFolder Sparing(Func<string, bool> spared) => this with { Replaces = name => Replaces(name) && !spared(name) };

    /// <summary>Refuses what <see cref="Claim"/> would, and advises <c>--force</c> only if it helps. Changes nothing.</summary>
    public void RequireFree(string? describedAs = null)
    {
        RequireFolder(Root, Options.Out);
        ResultSubfolders.RequireOutside(Root, $"Give {Options.Out} another folder.");
        if (IsShared)
        {
            RequireReplaceable(FileList.Of(Root), describedAs);
            return;
        }
        FolderLock.WhileIdle(Root, () =>
        {
            FolderLock.RequireOwn(Root);
            RequireReplaceable(FileList.Of(Root), describedAs);
        });
    }

    /// <summary>Makes the folder, holds it against other processes until disposed, and removes the earlier results.</summary>
    public IDisposable Claim()
    {
        IDisposable exclusive = Hold();
        try
        {
            Clear();
            return exclusive;
        }
        catch
        {
            exclusive.Dispose();
            throw;
        }
    }

    /// <summary>The first half of <see cref="Claim"/>, for a command that makes its results before it removes any.</summary>
    public IDisposable Hold()
    {
        RequireFree();
        return FolderLock.Take(Root);
    }

    /// <summary>The second half of <see cref="Claim"/>.</summary>
    public void Clear()
    {
        var list = FileList.Of(Root);
        RequireReplaceable(list, describedAs: null);
        if (Force)
            OwnFiles.Remove(list, IsResult);
        list.Save(replace: true);
    }

    /// <summary>Whether the command may write or remove the file at this path.</summary>
    public bool Touches(string path)
    {
        var list = FileList.Of(Root);
        return Needs.Concat(list.Names.Where(IsResult)).Concat([FileList.FileName, FolderLock.FileName])
            .Any(name => Paths.AreSame(list.PathOf(name), path));
    }

    private bool IsResult(string name) => name != FolderLock.FileName && Replaces(name);

    private void RequireReplaceable(FileList list, string? describedAs)
    {
        string[] results = [.. OwnFiles.In(list).Where(IsResult)];
        if (Inputs.FirstOrDefault(path => results.Any(name => Paths.AreSame(list.PathOf(name), path))) is { } input)
        {
            throw new InputException(
                $"Replacing the results in {Root} would remove {input}, which is an input. Give {Options.Out} another folder.");
        }

        // A changed result that stayed would be read as one of the new. Plots and logs in subfolders are never read.
        IEnumerable<string> changed = list.Names.Where(name => IsResult(name) && !name.Contains('/'));
        string[] obstacles = [.. Needs.Union(changed).Except(results)
            .Select(name => OwnFiles.Obstacle(list, name)).OfType<string>().Distinct()];
        if (obstacles.Length > 0)
        {
            string them = obstacles.Length == 1 ? "it" : "them";
            throw new InputException(
                $"{string.Join("; ", obstacles)}. Nothing was touched. Give {Options.Out} another folder, or move {them} away.");
        }

        if (!Force && results is [string held, ..])
        {
            string which = describedAs is null ? $" ({held})" : $": {describedAs}";
            throw new InputException(
                $"{Root} already holds results{which}. " +
                $"Give {Options.Out} another folder, or add {Options.Force} to replace them.");
        }
    }
}
