namespace AgentsSim.Hosting.Sweeps;

/// <summary>A place where the runs of one sweep are played. Thread-safe.</summary>
public interface ISweepRunner : IAsyncDisposable
{
    /// <summary>How many runs it takes at once.</summary>
    int Capacity { get; }

    /// <summary>Plays a run, and returns the cells of its row that say how it ended.</summary>
    Task<string> RunAsync(long run, CancellationToken cancel);
}
