using System.Threading.Channels;

namespace AgentsSim.Hosting.Sweeps;

/// <summary>Plays runs side by side and writes their rows in order, in memory that does not grow with the sweep.</summary>
internal static class SweepLoop
{
    // A run that never settles lasts a hundred times as long as one that does; the other jobs go on meanwhile.
    private const int WaitingRowsPerJob = 128;

    /// <summary>Adds the rows that the file lacks. The first failure stops the other runs, and the rows before it stay.</summary>
    public static async Task RunAsync(
        ISweepRunner runner, RunsFile file, long runs, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        var rows = Channel.CreateBounded<Task<string>>(WaitingRowsPerJob * runner.Capacity);
        using var free = new SemaphoreSlim(runner.Capacity);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);

        async Task<string> PlayAsync(long run)
        {
            try
            {
                return await runner.RunAsync(run, stop.Token);
            }
            finally
            {
                free.Release();
            }
        }

        async Task StartRunsAsync(long first)
        {
            for (long row = first; row < runs; row++)
            {
                await rows.Writer.WaitToWriteAsync(stop.Token);
                await free.WaitAsync(stop.Token);
                rows.Writer.TryWrite(PlayAsync(file.RunIn(row)));
            }
        }

        Task starting = StartRunsAsync(file.Rows);
        try
        {
            while (file.Rows < runs)
            {
                file.Append(await await rows.Reader.ReadAsync(stop.Token));
                progress?.Report(new("Sweeping, run", file.Rows, runs));
            }
        }
        finally
        {
            await stop.CancelAsync();
            await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            while (rows.Reader.TryRead(out Task<string>? unwritten))
                await ((Task)unwritten).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
