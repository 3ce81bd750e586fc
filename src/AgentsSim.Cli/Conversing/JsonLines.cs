using System.Collections.Concurrent;
using AgentsSim.Common;

namespace AgentsSim.Cli.Conversing;

/// <summary>
/// Takes turns with a caller, a line each. Pipes cannot be cancelled, so a thread of its own waits on them, and is left behind
/// once the caller is gone. One turn at a time.
/// </summary>
internal sealed class JsonLines : IDisposable
{
    // A pipe that is read at all takes this much now and then.
    private const int Piece = 1 << 14;

    private readonly Stream output;
    private readonly LineReader reader;
    private readonly BlockingCollection<Action> turns = [];
    private readonly CancellationTokenSource gone;
    private readonly Timer watch;
    private volatile bool isWriting;
    private int ticksUnread;

    public JsonLines(Stream input, Stream output, CancellationToken interrupt)
        : this(new LineReader(input), output, interrupt)
    {
    }

    public JsonLines(LineReader reader, Stream output, CancellationToken interrupt)
    {
        this.reader = reader;
        this.output = output;
        gone = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        watch = new(_ => Watch(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
        new Thread(TakeTurns) { IsBackground = true, Name = "caller" }.Start();
    }

    /// <summary>For how many seconds a line may wait in a full pipe. They are counted, so a suspended job uses none.</summary>
    public int Patience { get; init; } = 20;

    public Func<bool> IsOutputClosed { get; init; } = () => false;

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Cancelled once the caller has gone or no longer reads, and by an interrupt.</summary>
    public CancellationToken Gone => gone.Token;

    /// <summary>Room for the longest numbers, laid out generously.</summary>
    public static int LongestLine(int agents) => (int)Math.Min(1 << 29, (1 << 20) + (64L * agents));

    /// <summary>
    /// Says a line, and returns what <paramref name="understand"/> makes of the answer. If that throws an
    /// <see cref="InputException"/>, the caller is told and asked again. Null once the caller has left.
    /// </summary>
    public T? Ask<T>(byte[] line, int longest, Func<Request, T> understand, CancellationToken cancel = default) where T : class
    {
        while (Turn(line, () => reader.Read(longest), cancel) is { } heard)
        {
            try
            {
                using var request = Request.Parse(heard);
                return understand(request);
            }
            catch (InputException bad)
            {
                line = Reply.Error(bad.Message);
            }
        }
        return null;
    }

    /// <summary>A last line, which needs no answer.</summary>
    public void Say(byte[] line) => Turn(line, () => null, CancellationToken.None);

    // The token stays usable, since the timer and the thread may yet be running.
    public void Dispose()
    {
        watch.Dispose();
        turns.CompleteAdding();
    }

    private Line? Turn(byte[] line, Func<Line?> listen, CancellationToken cancel)
    {
        if (gone.IsCancellationRequested)
            return null;
        var turn = new Task<Line?>(() => Write(line) ? listen() : null);
        turns.Add(() => turn.RunSynchronously(TaskScheduler.Default), CancellationToken.None);
        try
        {
            using CancellationTokenRegistration relay = cancel.Register(gone.Cancel);
            turn.Wait(gone.Token);
            if (turn.Result is { } heard)
                return heard;
        }
        catch (Exception end) when (end is OperationCanceledException or AggregateException { InnerException: IOException })
        {
            // Either way there is nobody left to talk to.
        }
        gone.Cancel();
        return null;
    }

    private void TakeTurns()
    {
        foreach (Action turn in turns.GetConsumingEnumerable())
            turn();
    }

    private bool Write(byte[] line)
    {
        isWriting = true;
        for (int at = 0; at < line.Length; at += Piece)
        {
            output.Write(line.AsSpan(at, Math.Min(Piece, line.Length - at)));
            Volatile.Write(ref ticksUnread, 0);
        }
        isWriting = false;
        return !IsOutputClosed();
    }

    private void Watch()
    {
        bool isStuck = isWriting && Interlocked.Increment(ref ticksUnread) == Patience;
        if (isStuck)
            Warn($"The caller has read nothing for {Patience} seconds, so the run ends. Read each answer before the next line.");
        if (isStuck || IsOutputClosed())
            gone.Cancel();
    }
}
