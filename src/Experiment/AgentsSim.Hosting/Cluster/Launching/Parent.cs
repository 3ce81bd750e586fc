using System.Collections.Concurrent;
using AgentsSim.Regulator;

namespace AgentsSim.Hosting.Cluster.Launching;

/// <summary>
/// The launcher, as its child sees it. When the pipe from it closes, even by kill -9, this process ends at once.
/// </summary>
internal sealed class Parent : IProgress<ProgressReport>, IRunWatcher, ICaller, INodeRecorder, IDisposable
{
    // Ctrl+C reaches the launcher too, which then says what to do. A signal that it has not had was meant for this process.
    private static readonly TimeSpan TimeForOrders = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.1);

    private readonly Stream pipe = Console.OpenStandardOutput();
    private readonly CancellationTokenSource interrupt = new();
    private readonly ConcurrentQueue<TaskCompletionSource> showing = new();
    private readonly BlockingCollection<PipeMessage> moves = [];
    private readonly ConcurrentDictionary<string, TaskCompletionSource> tickets = new();
    private volatile Endpoint? founder;
    private long lastProgress;

    public Parent(CancellationToken signal)
    {
        Console.SetOut(TextWriter.Null);
        PipeMessage.ReadAllAsync(Console.OpenStandardInput(), Obey)
            .ContinueWith(_ => Die(), TaskContinuationOptions.ExecuteSynchronously);
        signal.Register(
            () => Task.Delay(TimeForOrders, Interrupt).ContinueWith(_ => Die(), TaskContinuationOptions.NotOnCanceled));
    }

    public CancellationToken Interrupt => interrupt.Token;

    /// <summary>The member that founds the cluster, once it listens.</summary>
    public Endpoint? Founder => founder;

    public void Listening(int port) => PipeMessage.Of(PipeKind.Port, "", port).WriteTo(pipe);

    public void Warn(string warning) => PipeMessage.Of(PipeKind.Warning, warning).WriteTo(pipe);

    /// <summary>Never returns: the launcher ends the nodes first, so that none takes this member's end for a fault.</summary>
    public Task FinishAsync(RunSummary summary)
    {
        PipeMessage.Of(PipeKind.Finished, JsonSerializer.Serialize(summary, JsonFile.Options)).WriteTo(pipe);
        return Task.Delay(Timeout.Infinite);
    }

    public void Report(ProgressReport value)
    {
        if (Stopwatch.GetElapsedTime(lastProgress) < ProgressInterval)
            return;
        lastProgress = Stopwatch.GetTimestamp();
        PipeMessage.Of(PipeKind.Progress, value.Phase, value.Done, value.Total).WriteTo(pipe);
    }

    public Task Show(RoundRecord round, double[] observed)
    {
        var shown = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        showing.Enqueue(shown);
        double[][] rows = round.Interventions is { } issued ? [round.Actions, observed, issued] : [round.Actions, observed];
        long[] numbers = [round.Round, round.Episode, (long)round.Phase, round.SteerRound ?? 0];
        new PipeMessage(PipeKind.Show, "", numbers, rows).WriteTo(pipe);
        return shown.Task;
    }

    public Task TakeAsync(NodeReport report)
    {
        PipeMessage message = ReportMessages.Of(report);
        if (report is NodeReport.Save or NodeReport.Ended)
            return AskAsync(message);
        message.WriteTo(pipe);
        return Task.CompletedTask;
    }

    /// <summary>For <see cref="RunOptions.Pace"/>.</summary>
    public Task ShownAsync(long round) => AskAsync(PipeMessage.Of(PipeKind.Pace, "", round));

    public Move Answer(Sight seen, CancellationToken cancel)
    {
        CallerMessages.Of(seen).WriteTo(pipe);
        try
        {
            // An attempt that failed may have left the answer to another round.
            return CallerMessages.MoveIn(moves.GetConsumingEnumerable(cancel).First(move => move.Numbers[0] == seen.Round));
        }
        catch (OperationCanceledException)
        {
            return Move.Leave;
        }
    }

    public void Dispose() => pipe.Dispose();

    // No orderly end: every file is written so that it survives this, and a successor may want the folder at once.
    private static void Die() => Process.GetCurrentProcess().Kill();

    // A question of a failed attempt may be answered late or never, so answers are not matched by their order.
    private Task AskAsync(PipeMessage question)
    {
        string ticket = Guid.NewGuid().ToString();
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        tickets[ticket] = done;
        (question with { Text = ticket }).WriteTo(pipe);
        return done.Task;
    }

    private void Obey(PipeMessage order)
    {
        if (order.Kind == PipeKind.Port)
            founder = Endpoint.AnyLoopbackPort with { Port = (int)order.Numbers[0] };
        else if (order.Kind == PipeKind.Interrupt)
            _ = interrupt.CancelAsync();
        else if (order.Kind == PipeKind.Move)
            moves.Add(order);
        else if (order.Kind == PipeKind.Done && tickets.TryRemove(order.Text, out TaskCompletionSource? done))
            done.SetResult();
        else if (showing.TryDequeue(out TaskCompletionSource? shown))
            shown.SetResult();
    }
}
