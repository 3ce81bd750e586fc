using System.Text;

namespace AgentsSim.Hosting.Sweeps;

/// <summary>Makes one ordinary sweep of its shards. It plays nothing, and so needs none of the scenario's files.</summary>
public static class SweepMerge
{
    // The rows that are held in memory, over all shards.
    private const int MostHeld = 100_000;

    /// <summary>Checks everything before it writes. The folder is held against other processes until disposed.</summary>
    public static Sweep Into(string folder, IReadOnlyList<string> parts, bool force, CancellationToken cancel)
    {
        OutputFolder.RequireFolder(folder);
        foreach (string part in parts.Where(part => Directory.Exists(part) && File.Exists(SweepPlan.PathIn(part))))
            RequireOutside(folder, part);
        ShardFolder[] shards = ShardSet.Gather(parts, cancel);
        SweepPlan plan = WholePlan(shards);
        string curvesPath = PolicyCurves.PathIn(shards[0].Root);
        PolicyCurves? curves = PolicyCurves.AreKeptBy(plan) && File.Exists(curvesPath)
            ? JsonFile.Read<PolicyCurves>(curvesPath)
            : null;

        return Sweep.Assemble(folder, plan, force, () =>
        {
            AtomicFile.Write(RunsFile.PathIn(folder), stream => WriteRows(stream, plan, shards, cancel));
            if (curves is not null)
                JsonFile.Write(PolicyCurves.PathIn(folder), curves);
        });
    }

    private static void RequireOutside(string folder, string part)
    {
        for (string? path = Path.GetFullPath(folder); path is not null; path = Path.GetDirectoryName(path))
        {
            if (Paths.AreSame(path, part))
                throw new InputException($"--out {folder} would change {part}, which is an input. Give --out another folder.");
        }
    }

    // Resuming reads the scenario's files, so paths that hold on this machine are preferred.
    private static SweepPlan WholePlan(ShardFolder[] shards)
    {
        static bool IsHere(SweepPlan plan) => File.Exists(Path.Combine(plan.ScenarioFolder, Path.GetFileName(plan.Scenario)));
        return shards.Select(shard => shard.Plan).FirstOrDefault(IsHere, shards[0].Plan).CutTo(null);
    }

    private static void WriteRows(Stream stream, SweepPlan plan, ShardFolder[] shards, CancellationToken cancel)
    {
        int batch = Math.Max(1, MostHeld / shards.Length);
        IEnumerator<string>[] rows = Array.ConvertAll(shards, shard => shard.Rows(batch).GetEnumerator());
        stream.Write(Encoding.UTF8.GetBytes(RunsFile.Header(plan) + "\n"));
        for (long run = 0; run < plan.Runs; run++)
        {
            cancel.ThrowIfCancellationRequested();
            long turn = run % shards.Length;
            if (!rows[turn].MoveNext())
                throw new InputException($"{shards[turn].Root} changed while it was merged. Merge again once it has finished.");
            stream.Write(Encoding.UTF8.GetBytes(Renamed(rows[turn].Current, run, shards[turn].Plan, plan) + "\n"));
        }
    }

    // The reason of an invalid run begins with the scenario's path, as it was typed for that shard.
    private static string Renamed(string row, long run, SweepPlan part, SweepPlan whole)
    {
        if (part.Scenario == whole.Scenario || RunsFile.WhyInvalid(part, run, row) is not { } reason
            || !reason.StartsWith(part.Scenario, StringComparison.Ordinal))
        {
            return row;
        }
        return RunsFile.Opening(whole, run) + RunsFile.Invalid(whole.Scenario + reason[part.Scenario.Length..], whole.Caps);
    }
}
