namespace AgentsSim.Analysis.Live;

/// <summary>The latest frames, which pages fetch at their own speed. One that falls behind skips frames. Thread-safe.</summary>
internal sealed class FrameHistory
{
    public const int Capacity = 600;

    private readonly Queue<LiveFrame> frames = new();
    private long added;

    public void Add(LiveFrame frame)
    {
        lock (frames)
        {
            if (frames.Count == Capacity)
                frames.Dequeue();
            frames.Enqueue(frame);
            added++;
        }
    }

    /// <summary>
    /// The frames that a page lacks when it has been sent up to
    /// <paramref name="cursor"/>, and its next cursor.
    /// </summary>
    public (LiveFrame[] Frames, long Cursor) After(long cursor)
    {
        lock (frames)
            return ([.. frames.TakeLast((int)Math.Clamp(added - cursor, 0, Capacity))], added);
    }
}
