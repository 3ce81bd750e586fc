using System.Runtime.InteropServices;
using AgentsSim.Common;

namespace AgentsSim.Recording;

/// <summary>The versioned binary form in which writers put their state into a checkpoint.</summary>
internal static class SavedState
{
    public static byte[] Pack(Action<BinaryWriter> save)
    {
        using var bytes = new MemoryStream();
        using var state = new BinaryWriter(bytes);
        state.Write(VersionedFile.CurrentVersion);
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
            JsonFile.RequireKnownVersion($"the checkpoint of {path}", state.ReadInt32());
            return open(state);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            throw new InputException($"{path}: the checkpoint is damaged, or is from another run. Start the run again.", error);
        }
    }

    public static void WriteArray<T>(this BinaryWriter state, T[]? values) where T : unmanaged
    {
        state.Write(values?.Length ?? -1);
        state.Write(MemoryMarshal.AsBytes<T>(values));
    }

    public static T[] ReadArray<T>(this BinaryReader state) where T : unmanaged =>
        state.ReadOptionalArray<T>() ?? throw new InvalidDataException();

    public static T[]? ReadOptionalArray<T>(this BinaryReader state) where T : unmanaged
    {
        int length = state.ReadInt32();
        if (length == -1)
            return null;
        if (length < 0 || length > state.BaseStream.Length)
            throw new InvalidDataException();
        var values = new T[length];
        state.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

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
        state.WriteArray(round.Actions);
        state.WriteArray(round.Interventions);
    });

    public static List<RoundRecord> ReadRounds(this BinaryReader state) => state.ReadList(() => new RoundRecord(
        state.ReadInt64(), state.ReadInt32(), (Phase)state.ReadByte(), state.ReadArray<double>(), state.ReadOptionalArray<double>()));
}
