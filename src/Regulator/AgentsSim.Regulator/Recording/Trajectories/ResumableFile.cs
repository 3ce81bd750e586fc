namespace AgentsSim.Regulator.Recording;

/// <summary>A file that grows at its end and can be cut back to a mark that a checkpoint holds.</summary>
internal sealed class ResumableFile : IDisposable
{
    // A mark keeps the bytes before it, which tell this file from one that was edited or replaced.
    private const int MarkBytes = 256;

    private readonly string path;

    private ResumableFile(string path, FileMode mode)
    {
        this.path = path;
        Stream = new FileStream(path, mode, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
    }

    public FileStream Stream { get; }

    /// <summary>Makes an empty file or, given a mark, opens the file and drops all that follows the mark.</summary>
    public static ResumableFile Open(string path, BinaryReader? state)
    {
        if (state is null)
        {
            OwnFiles.Require(path);
            // Not cut to nothing, which would also empty a hard-linked copy.
            OwnFiles.Delete(path);
            OwnFiles.Grow(path);
            return new(path, FileMode.Create);
        }
        long length = state.ReadInt64();
        byte[] tail = state.ReadValues<byte>();
        if (length < tail.Length)
            throw new InvalidDataException();
        if (!File.Exists(path))
            throw CannotResume(path, "is missing");
        var file = new ResumableFile(path, FileMode.Open);
        string? fault = file.Stream.Length < length
            ? $"is shorter than its checkpoint ({file.Stream.Length} bytes, not {length})"
            : file.TailBefore(length).AsSpan().SequenceEqual(tail) ? null : "was changed after its checkpoint";
        if (fault is not null)
        {
            file.Dispose();
            throw CannotResume(path, fault);
        }
        OwnFiles.Grow(path);
        file.CutTo(length);
        return file;
    }

    /// <summary>
    /// Runs <paramref name="write"/>. If the disk fails it,
    /// <paramref name="repair"/> leaves the file readable.
    /// </summary>
    public void Change(Action write, Action? repair = null)
    {
        try
        {
            write();
        }
        // A file that outgrows the file system's limit is reported as an argument out of range.
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            try
            {
                repair?.Invoke();
            }
            catch (Exception second) when (second is IOException or ArgumentOutOfRangeException or NotSupportedException)
            {
                // The first failure is the one to report, and resuming cuts the file back in any case.
            }
            string cause = error is IOException ? error.Message.Split(" : ")[0].TrimEnd('.') : "the file is too large";
            throw new MachineException($"{path} could not be written: {cause}. If the disk is full, free some space.", error);
        }
    }

    /// <summary>Forces the file to disk, and saves a mark at <paramref name="length"/>.</summary>
    public void SaveMark(BinaryWriter state, long length)
    {
        Change(() => Stream.Flush(flushToDisk: true));
        state.Write(length);
        state.WriteValues(TailBefore(length));
    }

    public void CutTo(long length)
    {
        Stream.SetLength(length);
        Stream.Position = length;
    }

    public byte[] BytesAt(long offset, int count)
    {
        byte[] bytes = new byte[count];
        long position = Stream.Position;
        Stream.Position = offset;
        Stream.ReadExactly(bytes);
        Stream.Position = position;
        return bytes;
    }

    /// <summary>
    /// Fills <paramref name="bytes"/>, unless the file is too short. Any thread may call it, between two writes.
    /// </summary>
    public bool TryRead(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int read = RandomAccess.Read(Stream.SafeFileHandle, bytes, offset);
            if (read == 0)
                return false;
            bytes = bytes[read..];
            offset += read;
        }
        return true;
    }

    public void Dispose()
    {
        Stream.Dispose();
        OwnFiles.Seal(path);
    }

    private byte[] TailBefore(long length) => BytesAt(Math.Max(0, length - MarkBytes), (int)Math.Min(length, MarkBytes));

    private static InputException CannotResume(string path, string fault) =>
        new($"{path} {fault}, so the run cannot be resumed. Restore the file, or start the run again.");
}
