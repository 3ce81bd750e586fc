using AgentsSim.Regulator.Prices;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// Streams a run's rounds to its folder: the trajectory, if one is asked for, and always the digest. Memory does not grow
/// with the rounds. Not thread-safe.
/// </summary>
internal sealed class TrajectoryRecorder : IDisposable
{
    private readonly RecordKind kind;
    private readonly int agents;
    private readonly DigestWriter digest;
    private readonly IRoundWriter[] writers;

    private TrajectoryRecorder(
        RunFolder folder, RecordKind kind, IReadOnlyList<string> names, double[] target, BinaryReader? state,
        IReadOnlyList<Goal>? goals, IReadOnlyList<Cap> caps)
    {
        (this.kind, agents) = (kind, names.Count);
        if (state is not null && (state.ReadByte() != (byte)kind || state.ReadInt32() != agents))
            throw new InvalidDataException();
        Directory.CreateDirectory(folder.Root);
        digest = new(folder.Digest, names, target, state, goals);
        IRoundWriter[] ofAgents = kind switch
        {
            RecordKind.Csv => [new TrajectoryCsvWriter(folder.TrajectoryCsv, names, state, Cells), digest],
            RecordKind.Parquet => [new TrajectoryParquetWriter(folder.TrajectoryParquet, names, state), digest],
            _ => [digest],
        };
        try
        {
            writers = caps.Count == 0 ? ofAgents : [.. ofAgents, new CapLog(folder.Caps, caps, state)];
        }
        catch
        {
            Array.ForEach(ofAgents, writer => writer.Dispose());
            throw;
        }
    }

    public CsvCells Cells { get; } = new();

    /// <summary>Starts anew or, given a <see cref="Checkpoint"/>, drops whatever was written after that.</summary>
    /// <exception cref="InputException">The trajectory or the checkpoint is no longer as it was.</exception>
    public static TrajectoryRecorder Open(
        RunFolder folder, RecordKind kind, IReadOnlyList<string> names, double[] target, byte[]? resumeFrom = null,
        IReadOnlyList<Goal>? goals = null, IReadOnlyList<Cap>? caps = null) =>
        SavedState.Unpack(
            folder.Root, resumeFrom, state => new TrajectoryRecorder(folder, kind, names, target, state, goals, caps ?? []));

    /// <exception cref="MachineException">The disk is full or failing. The last checkpoint can still be resumed from.</exception>
    public void Write(RoundRecord round)
    {
        foreach (IRoundWriter writer in writers)
            writer.Write(round);
    }

    /// <summary>Only text can be read before it is complete.</summary>
    public void Flush()
    {
        foreach (IRoundWriter writer in writers.Where(each => each is TrajectoryCsvWriter or CapLog))
            writer.Complete();
    }

    /// <summary>Forces the rounds so far to disk, and returns what <see cref="Open"/> resumes from.</summary>
    public byte[] Checkpoint() => SavedState.Pack(state =>
    {
        state.Write((byte)kind);
        state.Write(agents);
        // The digest is restored first: a fault in its state must be found before the trajectory is cut back.
        digest.Save(state);
        foreach (IRoundWriter writer in writers.Where(each => each != digest))
            writer.Save(state);
    });

    /// <summary>Leaves readable files with every round so far. Checkpoints, earlier or later, stay valid.</summary>
    public RunDigest Complete()
    {
        foreach (IRoundWriter writer in writers)
            writer.Complete();
        return digest.Digest();
    }

    public void Dispose()
    {
        foreach (IRoundWriter writer in writers)
            writer.Dispose();
    }
}
