using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Hosting;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Designing;

/// <summary>Writes what <c>design</c> leaves behind. Earlier results are removed only once the new ones are complete.</summary>
internal sealed class DesignFolder(DesignArguments arguments)
{
    private static readonly string[] Names = ["design.json", InfluenceFile.Name, "regulator/brief.json", "regulator/log.csv"];

    private readonly OutputFolder output = ResultFolder.At(arguments.Out, arguments.Force, Names, arguments.InputFiles);

    /// <summary>Refuses, before any work is done, what <see cref="Save"/> would. Those that no flag lifts come first.</summary>
    public void RequireFree()
    {
        (output with { Force = true }).RequireFree();
        if (arguments.ExportSdpa is { } export)
        {
            if (string.IsNullOrWhiteSpace(export) || Directory.Exists(export) || output.Touches(export)
                || arguments.InputFiles.Any(input => Paths.AreSame(input, export)))
            {
                throw new InputException(
                    $"--export-sdpa '{export}' names a folder, an input or a result. Give it a name of its own.");
            }
            DesignFiles.RequireExportable(export);
            if (File.Exists(export) && !arguments.Force)
                throw new InputException($"{export} already exists. Export under another name, or add --force to replace it.");
        }
        output.RequireFree();
    }

    public void Save(
        ControllerDesign design, ProbeLog log, RegulatorSettings asked, IProgress<ProgressReport> progress,
        CancellationToken cancel)
    {
        bool isNew = !Directory.Exists(arguments.Out);
        var staged = new RunFolder(Scratch.PathIn(arguments.Out));
        try
        {
            using IDisposable exclusive = output.Hold();
            DesignFiles.Save(staged.Root, design);
            InfluenceFile.Write(staged.Root, log.Names, Influence.Of(design));
            WriteLog(staged.RegulatorLog, log, progress, cancel);
            new RegulatorBrief(log.Names, asked).Write(staged);

            cancel.ThrowIfCancellationRequested();
            if (arguments.ExportSdpa is { } export)
                DesignFiles.ExportSdpa(export, design);
            // design.json goes last, so a folder that has it is complete.
            string[] names = [.. OwnFiles.In(staged.Root).OrderBy(name => name == Names[0])];
            (output with { Needs = names }).Clear();
            foreach (string name in names)
                OwnFiles.Move(Path.Combine(staged.Root, name), Path.Combine(arguments.Out, name));
        }
        finally
        {
            OwnFiles.Discard(staged.Root);
            if (isNew && Directory.Exists(arguments.Out))
                OwnFiles.Abandon(arguments.Out);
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
}
