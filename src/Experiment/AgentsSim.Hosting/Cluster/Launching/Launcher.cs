using Serilog;

namespace AgentsSim.Hosting.Cluster.Launching;

/// <summary>Keeps a process running for each member's file, the regulator's first, until the regulator has finished.</summary>
internal sealed class Launcher(IReadOnlyList<string> files, RunFolder folder, RunOptions options, Action<string> warn)
    : IAsyncDisposable
{
    private readonly Lock gate = new();
    private readonly List<ChildProcess> children = [];
    private readonly TaskCompletionSource<RunSummary> finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private PipeMessage? regulatorPort;

    public CallerRelay? Relay { get; init; }

    /// <summary>Takes the nodes' rounds, if the regulator sees only totals.</summary>
    public ExperimentRecorder? Recorder { get; init; }

    /// <summary>The members optimize their code while they find each other. A short run would lose a second by it.</summary>
    public bool OptimizesEarly { get; init; }

    public async Task<RunSummary> RunAsync(CancellationToken interrupt)
    {
        RetryBudget[] retries = [.. files.Select(_ => new RetryBudget())];
        for (int member = 0; member < files.Count; member++)
            Start(member);
        using CancellationTokenRegistration relay = interrupt.Register(() => Interrupt(interrupt));
        while (true)
        {
            await Task.WhenAny([finished.Task, .. children.Select(child => child.Exit)]);
            if (finished.Task.IsCompleted)
                break;
            int member = children.FindIndex(child => child.Exit.IsCompleted);
            ChildProcess ended = children[member];
            if (await ended.ErrorAsync() is { } error)
                throw error;
            interrupt.ThrowIfCancellationRequested();
            if (retries[member].IsHopeless(File.GetLastWriteTimeUtc(RunCheckpoint.PathIn(folder)).Ticks))
            {
                throw new MachineException(
                    $"{ended.Name} ended {RetryBudget.MostInARow} times without a new checkpoint (exit code {await ended.Exit}). " +
                    "Check that the machine has enough memory.");
            }
            Warn($"{ended.Name} ended with exit code {await ended.Exit}. Starting it again.");
            Start(member);
            await ended.DisposeAsync();
            if (interrupt.IsCancellationRequested)
                Interrupt(interrupt);
        }
        return await finished.Task;
    }

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(Enumerable.Reverse(children).Select(child => child.DisposeAsync().AsTask()));

    private void Start(int member)
    {
        string[] watched = member == 0 && options.Watcher is not null ? [LaunchedMember.WatchedOption] : [];
        ProcessStartInfo start = ChildProcess.StartInfo(
            ["node", Path.GetFullPath(files[member]), "--out", folder.Root, LaunchedMember.Option, .. watched]);
        start.Environment[RunOptions.CheckpointVariable] =
            options.CheckpointInterval.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        if (OptimizesEarly)
        {
            // The runtime reads these numbers as hexadecimal.
            start.Environment.TryAdd("DOTNET_TC_CallCountingDelayMs", "0");
            start.Environment.TryAdd("DOTNET_TC_CallCountThreshold", "200");
        }
        lock (gate)
        {
            var child = new ChildProcess(Path.GetFileNameWithoutExtension(files[member]), start, Take);
            if (member < children.Count)
                children[member] = child;
            else
                children.Add(child);
            if (regulatorPort is not null)
                child.Send(regulatorPort);
        }
    }

    // A regulator that has not listened yet has nothing to save, so nobody need wait for it to start.
    private void Interrupt(CancellationToken interrupt)
    {
        if (Volatile.Read(ref regulatorPort) is null)
            finished.TrySetCanceled(interrupt);
        Broadcast(PipeMessage.Of(PipeKind.Interrupt));
    }

    private void Broadcast(PipeMessage message)
    {
        lock (gate)
        {
            regulatorPort = message.Kind == PipeKind.Port ? message : regulatorPort;
            children.ForEach(child => child.Send(message));
        }
    }

    private void Warn(string warning)
    {
        Log.Warning("{Warning:l}", warning);
        warn(warning);
    }

    private static void AnswerWhenDone(ChildProcess asking, string ticket, Task work) =>
        work.ContinueWith(_ => asking.Send(PipeMessage.Of(PipeKind.Done, ticket)), TaskScheduler.Default);

    // On the thread that reads the node's pipe, so a node cannot run ahead of the record.
    private void Record(ChildProcess node, PipeMessage message)
    {
        try
        {
            Task recorded = Recorder!.TakeAsync(ReportMessages.ReportIn(message));
            if (message.Text != "")
                AnswerWhenDone(node, message.Text, recorded);
        }
        catch (Exception error)
        {
            finished.TrySetException(error);
            Recorder!.Dispose();
        }
    }

    private void Take(ChildProcess from, PipeMessage message)
    {
        (long[] numbers, double[][] rows) = (message.Numbers, message.Rows);
        switch (message.Kind)
        {
            case PipeKind.Port:
                Broadcast(message);
                break;
            case PipeKind.Finished:
                finished.TrySetResult(JsonSerializer.Deserialize<RunSummary>(message.Text, JsonFile.Options)!);
                break;
            case PipeKind.Progress:
                options.Progress?.Report(new(message.Text, numbers[0], numbers[1]));
                break;
            case PipeKind.Warning:
                Warn(message.Text);
                break;
            case PipeKind.Sight:
                Task.Run(() => from.Send(Relay!.Answer(message))).ContinueWith(
                    failed => finished.TrySetException(failed.Exception!.InnerExceptions), TaskContinuationOptions.OnlyOnFaulted);
                break;
            case PipeKind.Report:
                Record(from, message);
                break;
            case PipeKind.Pace:
                AnswerWhenDone(from, message.Text, Recorder!.ShownAsync(numbers[0]));
                break;
            case PipeKind.Show:
                var round = new RoundRecord(numbers[0], (int)numbers[1], (Phase)numbers[2], rows[0], rows.ElementAtOrDefault(2));
                options.Watcher!.Show(round with { SteerRound = (int)numbers[3] }, rows[1])
                    .ContinueWith(_ => from.Send(PipeMessage.Of(PipeKind.Shown)), TaskScheduler.Default);
                break;
        }
    }
}
