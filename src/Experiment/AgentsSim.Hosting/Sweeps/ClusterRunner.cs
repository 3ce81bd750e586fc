using AgentsSim.Hosting.Cluster.Workers;

namespace AgentsSim.Hosting.Sweeps;

/// <summary>
/// Plays runs on the nodes of a local cluster. Each node reads the plan itself, so only run numbers and rows cross.
/// </summary>
public sealed class ClusterRunner(string folder, int nodes, int jobsPerNode) : ISweepRunner
{
    /// <summary>The hidden command that leads a node's process to <see cref="ServeAsync"/>.</summary>
    public const string Command = "sweep-node";

    private readonly WorkerPool pool = new(nodes, jobsPerNode, [Command, Path.GetFullPath(folder)]);

    public int Capacity => pool.Capacity;

    /// <summary>What a node does until its pool ends it.</summary>
    public static async Task ServeAsync(string folder, CancellationToken cancel)
    {
        await using var runner = new LocalRunner(SweepPlan.Read(folder), jobs: 1);
        await Worker.ServeAsync(runner.RunAsync, cancel);
    }

    public Task<string> RunAsync(long run, CancellationToken cancel) => pool.RunAsync(run, cancel);

    public ValueTask DisposeAsync() => pool.DisposeAsync();
}
