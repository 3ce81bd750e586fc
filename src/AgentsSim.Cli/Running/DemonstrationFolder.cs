using AgentsSim.Analysis.Privacy.Demonstrations;
using AgentsSim.Analysis.Reports;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Running;

/// <summary>The folder of <c>privacy</c>, and the run folders in it, each of which has its own list of files.</summary>
internal static class DemonstrationFolder
{
    /// <summary>Checks all of them before it removes anything from any.</summary>
    public static IDisposable Claim(string root, double[] epsilons, bool force, IEnumerable<string> inputs)
    {
        OutputFolder top = ResultFolder.At(root, force, [DemonstrationRecord.FileName, "report.html", "sweep.json"], inputs);
        (top with { Force = true }).RequireFree();

        string[] kept = [.. Demonstration.Folders(epsilons)];
        OutputFolder[] runs = [.. kept.Union(EarlierRuns(root)).Select(name =>
            ResultFolder.At(Path.Combine(root, name), force, kept.Contains(name) ? RunFolder.Names : [], inputs))];
        foreach (OutputFolder run in runs)
        {
            if (Paths.IsLink(run.Root))
                throw new InputException($"{run.Root} is a link that AgentsSim did not make. Give --out another folder.");
            (run with { Force = true }).RequireFree();
        }
        Array.ForEach([top, .. runs], folder => folder.RequireFree());

        IDisposable exclusive = top.Claim();
        foreach (OutputFolder run in runs.Where(run => Directory.Exists(run.Root)))
        {
            run.Claim().Dispose();
            OwnFiles.Abandon(run.Root);
        }
        return exclusive;
    }

    // By their ε, and not by the names in the file, which could lead anywhere.
    private static IEnumerable<string> EarlierRuns(string root) => DemonstrationReport.Holds(root)
        ? Demonstration.Folders([.. JsonFile.Read<DemonstrationRecord>(DemonstrationRecord.PathIn(root)).Levels
            .Select(level => level.Epsilon).OfType<double>()])
        : [];
}
