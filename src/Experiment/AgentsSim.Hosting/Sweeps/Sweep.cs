namespace AgentsSim.Hosting.Sweeps;

/// <summary>A sweep's folder, held against other processes, with the rows that it has so far.</summary>
public sealed class Sweep : IDisposable
{
    private static readonly string[] Names = ["sweep.json", "runs.csv", "policies.json", "report.html"];

    private readonly IDisposable exclusive;
    private readonly RunsFile file;

    private Sweep(IDisposable exclusive, RunsFile file, SweepPlan plan) =>
        (this.exclusive, this.file, Plan) = (exclusive, file, plan);

    public SweepPlan Plan { get; }

    public long Rows => file.Rows;

    /// <summary>
    /// Starts the sweep in the folder, or carries on if the folder holds the same one, perhaps with fewer repeats.
    /// </summary>
    public static Sweep Open(string folder, SweepPlan plan, bool force, IEnumerable<string> inputs)
    {
        OutputFolder output = ResultFolder.At(folder, force, Names, inputs);
        SweepPlan? saved = !force && File.Exists(SweepPlan.PathIn(folder)) ? SweepPlan.Read(folder) : null;
        if (saved is not null && SweepPlanner.Difference(saved, plan) is { } difference)
            output.RequireFree(describedAs: $"a sweep with {difference}");
        if (saved is not null)
            plan = plan with { LeavesMaxDelayOpen = saved.LeavesMaxDelayOpen, MaySelfTune = saved.MaySelfTune };

        return Begin(saved is null ? output.Claim() : FolderLock.Take(folder), folder, plan, () =>
        {
            // Nodes read the stored plan, and a shard may have been moved to a machine with other paths.
            if (saved?.Repeats != plan.Repeats || (plan.Shard is not null && saved.ScenarioFolder != plan.ScenarioFolder))
                JsonFile.Write(SweepPlan.PathIn(folder), plan);
        });
    }

    /// <summary>Makes a sweep of results from elsewhere. The plan comes last: until then the folder is no sweep.</summary>
    internal static Sweep Assemble(string folder, SweepPlan plan, bool force, Action writeResults) =>
        Begin(ResultFolder.At(folder, force, Names, inputs: []).Claim(), folder, plan, () =>
        {
            writeResults();
            JsonFile.Write(SweepPlan.PathIn(folder), plan);
        });

    public Task FinishAsync(ISweepRunner runner, IProgress<ProgressReport>? progress, CancellationToken cancel) =>
        SweepLoop.RunAsync(runner, file, Plan.Rows, progress, cancel);

    public void Dispose()
    {
        using (exclusive)
            file.Dispose();
    }

    private static Sweep Begin(IDisposable exclusive, string folder, SweepPlan plan, Action prepare)
    {
        try
        {
            prepare();
            return new(exclusive, RunsFile.Open(folder, plan), plan);
        }
        catch
        {
            exclusive.Dispose();
            throw;
        }
    }
}
