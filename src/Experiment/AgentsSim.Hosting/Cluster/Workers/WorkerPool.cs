namespace AgentsSim.Hosting.Cluster.Workers;

/// <summary>
/// Spreads numbered jobs over child processes that form a cluster on loopback. Each is started with
/// <c>arguments</c>, which must lead to <see cref="Worker.ServeAsync"/>. After a fault all are replaced, and the
/// open jobs given out again, so a job must be safe to repeat. Thread-safe.
/// </summary>
internal sealed class WorkerPool : IAsyncDisposable
{
    private readonly Lock gate = new();
    private readonly RetryBudget retries = new();
    private readonly Func<WorkerCluster> hire;
    private Task<WorkerCluster> current;
    private long jobsDone;

    public WorkerPool(int nodes, int jobsPerNode, IReadOnlyList<string> arguments)
    {
        NodeCount.Check(nodes);
        var deadlines = Deadlines.Of();
        (Capacity, hire) = (nodes * jobsPerNode, () => new(nodes, arguments, deadlines));
        current = Task.Run(hire);
    }

    /// <summary>How many jobs to keep open at once.</summary>
    public int Capacity { get; }

    /// <summary>The job's result. Its error is thrown here, as an InputException or a MachineException.</summary>
    public async Task<string> RunAsync(long job, CancellationToken cancel)
    {
        while (true)
        {
            Task<WorkerCluster> hired = Volatile.Read(ref current);
            try
            {
                string result = await (await hired.WaitAsync(cancel)).RunAsync(job, cancel);
                Interlocked.Increment(ref jobsDone);
                return result;
            }
            catch (ContactLostException lost)
            {
                cancel.ThrowIfCancellationRequested();
                lock (gate)
                    current = current == hired ? Task.Run(() => ReplaceAsync(hired, lost), CancellationToken.None) : current;
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await ((Task)current).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (current.IsCompletedSuccessfully)
            await (await current).DisposeAsync();
    }

    private async Task<WorkerCluster> ReplaceAsync(Task<WorkerCluster> failed, ContactLostException lost)
    {
        await (await failed).DisposeAsync();
        return !retries.IsHopeless(Interlocked.Read(ref jobsDone)) ? hire() : throw new MachineException(
            $"the nodes failed {RetryBudget.MostInARow} times without finishing a run (last fault: {lost.Message}). " +
            "Check that the machine has enough memory, then resume.");
    }
}
