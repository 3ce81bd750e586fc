namespace AgentsSim.Regulator.Recording;

/// <summary>
/// Streams rounds to Parquet. The file is whole again after every row group. Groups end at fixed counts of rounds, never at
/// a checkpoint, which holds the waiting rounds and the footer instead: so checkpoints leave no trace in the file.
/// </summary>
internal sealed class TrajectoryParquetWriter : IRoundWriter
{
    // Large enough to compress well and keep the footer short, small enough to wait in memory and in a checkpoint.
    private const int GroupRows = 1 << 17;

    // A Parquet file ends with the size of its metadata and the four letters PAR1.
    private const int TrailerBytes = 8;

    private readonly ResumableFile file;
    private readonly ReadOnlyMemory<char>[] names;
    private readonly List<RoundRecord> waiting = [];
    private byte[] footer = [];
    private long groupsEnd;

    public TrajectoryParquetWriter(string path, IReadOnlyList<string> names, BinaryReader? state)
    {
        this.names = [.. names.Select(name => name.AsMemory())];
        if (state is not null)
        {
            footer = state.ReadValues<byte>();
            waiting = state.ReadRounds();
        }
        file = ResumableFile.Open(path, state);
        groupsEnd = file.Stream.Position;
    }

    public void Write(RoundRecord round)
    {
        waiting.Add(round);
        if ((long)waiting.Count * names.Length < GroupRows)
            return;
        Complete();
        waiting.Clear();
        int footerBytes = BitConverter.ToInt32(file.BytesAt(file.Stream.Length - TrailerBytes, sizeof(int))) + TrailerBytes;
        groupsEnd = file.Stream.Length - footerBytes;
        footer = file.BytesAt(groupsEnd, footerBytes);
    }

    public void Save(BinaryWriter state)
    {
        state.WriteValues(footer);
        state.WriteRounds(waiting);
        file.SaveMark(state, groupsEnd);
    }

    public void Complete() => file.Change(() =>
    {
        KeepFullGroups();
        // The library is asynchronous only; on the thread pool it cannot wait for an actor's scheduler that waits for it.
        Task.Run(() => ParquetLayout.AppendAsync(file.Stream, waiting, names)).GetAwaiter().GetResult();
    }, repair: KeepFullGroups);

    public void Dispose() => file.Dispose();

    private void KeepFullGroups()
    {
        file.CutTo(groupsEnd);
        file.Stream.Write(footer);
    }
}
