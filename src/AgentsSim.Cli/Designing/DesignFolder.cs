using System.IO.Enumeration;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Designing;

/// <summary>Writes what <c>design</c> leaves behind. Earlier results are removed only once the new ones are complete.</summary>
internal sealed class DesignFolder(DesignArguments arguments)
{
    /// <summary>
    /// Refuses, before any work is done, to overwrite results without <c>--force</c>, or an input even with it.
    /// </summary>
    public void RequireFree()
    {
        OutputFolder.RequireFree(arguments.Out, arguments.Force, RunFolder.Results);
        if (arguments.InputFiles.FirstOrDefault(path => File.Exists(path) && IsResult(path)) is { } input)
            throw new InputException(
                $"Replacing the results in {arguments.Out} would remove {input}, which is an input. Give --out another folder.");
        if (arguments.ExportSdpa is not { } export)
            return;
        if (string.IsNullOrWhiteSpace(export) || Directory.Exists(export) || IsResult(export) || IsInput(export))
            throw new InputException(
                $"--export-sdpa '{export}' names a folder, an input or a result. Give it a name of its own.");
        if (File.Exists(export) && !arguments.Force)
            throw new InputException($"{export} already exists. Give --export-sdpa another name, or add --force to replace it.");
    }

    public void Save(
        ControllerDesign design, ProbeLog log, DesignOptions options, IProgress<ProgressReport> progress,
        CancellationToken cancel)
    {
        bool isNew = !Directory.Exists(arguments.Out);
        var staged = new RunFolder(Path.Combine(arguments.Out, $".design-{Environment.ProcessId}.partial"));
        try
        {
            DesignFiles.Save(staged.Root, design);
            WriteLog(staged.RegulatorLog, log, progress, cancel);
            new RegulatorBrief(log.Names, new(design.Target, new(), options)).Write(staged);
            cancel.ThrowIfCancellationRequested();
            if (arguments.ExportSdpa is { } export)
                DesignFiles.ExportSdpa(export, design);

            OutputFolder.Prepare(arguments.Out, arguments.Force, RunFolder.Results);
            // design.json goes last, so a folder that has it is complete.
            foreach (string path in Directory.GetFileSystemEntries(staged.Root).OrderBy(path => path == staged.Design))
                Directory.Move(path, Path.Combine(arguments.Out, Path.GetFileName(path)));
        }
        finally
        {
            if (Directory.Exists(staged.Root))
                Directory.Delete(staged.Root, recursive: true);
            if (isNew && Directory.Exists(arguments.Out) && Directory.GetFileSystemEntries(arguments.Out) is [])
                Directory.Delete(arguments.Out);
        }
    }

    private static void WriteLog(string path, ProbeLog log, IProgress<ProgressReport> progress, CancellationToken cancel)
    {
        using var writer = TrajectoryCsvWriter.Open(path, log.Names);
        long round = 0, rounds = log.Episodes.Sum(episode => (long)episode.Actions.Count);
        foreach ((int index, Episode episode) in log.Episodes.Index())
        {
            foreach ((int k, double[] actions) in episode.Actions.Index())
            {
                cancel.ThrowIfCancellationRequested();
                progress.Report(new("saving the data", round, rounds));
                writer.Write(
                    new(round++, index, Phase.Probe, actions, k + 1 < episode.Actions.Count ? episode.Interventions[k] : null));
            }
        }
        writer.Complete();
    }

    private bool IsInput(string path) => arguments.InputFiles.Any(input => Real(input) == Real(path));

    private bool IsResult(string path)
    {
        string first = Path.GetRelativePath(Real(arguments.Out), Real(path)).Split(Path.DirectorySeparatorChar)[0];
        return RunFolder.Results.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, first));
    }

    // The full path with every link in it followed.
    private static string Real(string path)
    {
        var entry = new FileInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (entry.LinkTarget is not null)
            return Real(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        return entry.DirectoryName is { } parent ? Path.Combine(Real(parent), entry.Name) : entry.FullName;
    }
}
