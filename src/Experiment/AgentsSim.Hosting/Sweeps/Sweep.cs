namespace AgentsSim.Hosting.Sweeps;

/// <summary>A sweep's folder, held against other processes, with the rows that it has so far.</summary>
public sealed class Sweep : IDisposable
{
    private readonly IDisposable exclusive;
    private readonly RunsFile file;

    private Sweep(IDisposable exclusive, RunsFile file, SweepPlan plan) =>
        (this.exclusive, this.file, Plan) = (exclusive, file, plan);

    public SweepPlan Plan { get; }

    public long Rows => file.Rows;

    /// <summary>
    /// Starts the sweep in the folder, or carries on if the folder holds the same one, perhaps with fewer repeats.
    /// </summary>
    public static Sweep Open(string folder, SweepPlan plan, bool force)
    {
        bool resuming = !force && File.Exists(SweepPlan.PathIn(folder));
        OutputFolder.RequireFree(folder, force || resuming, RunFolder.Results);
        IDisposable exclusive = RunFolderLock.Take(new RunFolder(folder));
        try
        {
            if (!resuming)
            {
                OutputFolder.Prepare(folder, force, RunFolder.Results);
            }
            else if (SweepPlanner.Difference(SweepPlan.Read(folder), plan) is { } difference)
            {
                throw new InputException(
                    $"{folder} already holds results: a sweep with {difference}. Give --out another folder, " +
                    "or add --force to replace them.");
            }
            JsonFile.Write(SweepPlan.PathIn(folder), plan);
            return new(exclusive, RunsFile.Open(folder, plan), plan);
        }
        catch
        {
            exclusive.Dispose();
            throw;
        }
    }

    public Task FinishAsync(ISweepRunner runner, IProgress<ProgressReport>? progress, CancellationToken cancel) =>
        SweepLoop.RunAsync(runner, file, Plan.Runs, progress, cancel);

    public void Dispose()
    {
        using (exclusive)
            file.Dispose();
    }
}
