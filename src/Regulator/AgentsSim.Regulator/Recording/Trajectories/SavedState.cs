namespace AgentsSim.Regulator.Recording;

/// <summary>The versioned binary form in which writers put their state into a checkpoint.</summary>
internal static class SavedState
{
    private const int FormatVersion = 1;

    public static byte[] Pack(Action<BinaryWriter> save)
    {
        using var bytes = new MemoryStream();
        using var state = new BinaryWriter(bytes);
        state.Write(FormatVersion);
        save(state);
        return bytes.ToArray();
    }

    /// <summary>Calls <paramref name="open"/> with a reader of the state, or with null when there is none.</summary>
    public static T Unpack<T>(string path, byte[]? packed, Func<BinaryReader?, T> open)
    {
        if (packed is null)
            return open(null);
        try
        {
            using var state = new BinaryReader(new MemoryStream(packed, writable: false));
            JsonFile.RequireKnownVersion($"the checkpoint of {path}", state.ReadInt32(), FormatVersion);
            return open(state);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            throw new InputException($"{path}: the checkpoint is damaged, or is from another run. Start the run again.", error);
        }
    }

    /// <summary>Reads values that were written as none when they were absent. No game has no agents.</summary>
    public static double[]? ReadOptionalValues(this BinaryReader state) =>
        state.ReadValues<double>() is [_, ..] values ? values : null;

    public static void WriteList<T>(this BinaryWriter state, IReadOnlyList<T> items, Action<T> write)
    {
        state.Write(items.Count);
        foreach (T item in items)
            write(item);
    }

    public static List<T> ReadList<T>(this BinaryReader state, Func<T> read)
    {
        List<T> items = [];
        for (int left = state.ReadInt32(); left > 0; left--)
            items.Add(read());
        return items;
    }

    public static void WriteRounds(this BinaryWriter state, IReadOnlyList<RoundRecord> rounds) => state.WriteList(rounds, round =>
    {
        state.Write(round.Round);
        state.Write(round.Episode);
        state.Write((byte)round.Phase);
        state.WriteValues(round.Actions);
        state.WriteValues(round.Interventions ?? []);
    });

    public static List<RoundRecord> ReadRounds(this BinaryReader state) => state.ReadList(() => new RoundRecord(
        state.ReadInt64(), state.ReadInt32(), (Phase)state.ReadByte(), state.ReadValues<double>(), state.ReadOptionalValues()));
}
