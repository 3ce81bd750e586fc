namespace AgentsSim.Hosting.Cluster.Launching;

internal enum PipeKind : byte
{
    /// <summary>Upwards, where the regulator listens; downwards, where to find it or the sweep.</summary>
    Port,
    Interrupt,
    Progress,
    Warning,

    /// <summary>A round for the launcher's watcher, answered with <see cref="Shown"/>.</summary>
    Show,
    Shown,

    /// <summary>A round for the launcher's caller, answered with a <see cref="Move"/>.</summary>
    Sight,
    Move,

    /// <summary>The run has ended, and this is its summary, not yet judged.</summary>
    Finished,

    /// <summary>A node's report for the experimenter's record. One with a ticket is answered with <see cref="Done"/>.</summary>
    Report,

    /// <summary>A regulator that sees only totals waits for the launcher's watcher. Answered with <see cref="Done"/>.</summary>
    Pace,

    /// <summary>Its text is the ticket of the message that it answers.</summary>
    Done,
}

/// <summary>What a launcher and its child say over the child's standard input and output. Both are the same program.</summary>
internal sealed record PipeMessage(PipeKind Kind, string Text, long[] Numbers, double[][] Rows)
{
    public static PipeMessage Of(PipeKind kind, string text = "", params long[] numbers) => new(kind, text, numbers, []);

    /// <summary>
    /// Reads on a thread of its own, so that a busy thread pool cannot delay it, until the other process is gone.
    /// </summary>
    public static Task ReadAllAsync(Stream pipe, Action<PipeMessage> take) => Task.Factory.StartNew(() =>
    {
        using var reader = new BinaryReader(new BufferedStream(pipe));
        while (TryRead(reader) is { } message)
            take(message);
    }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write((byte)Kind);
        writer.Write(Text);
        writer.WriteValues(Numbers);
        writer.WriteRows(Rows);
        return bytes.ToArray();
    }

    /// <summary>Thread-safe. A message for a process that is gone is dropped: its end is noticed elsewhere.</summary>
    public void WriteTo(Stream pipe)
    {
        byte[] bytes = ToBytes();
        try
        {
            lock (pipe)
                pipe.Write(bytes);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
        }
    }

    public static PipeMessage? TryRead(BinaryReader reader)
    {
        try
        {
            return new((PipeKind)reader.ReadByte(), reader.ReadString(), reader.ReadValues<long>(), reader.ReadRows());
        }
        catch (IOException)
        {
            return null;
        }
    }
}
