using System.Buffers;
using System.Text;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// Streams rounds as <c>round,episode,phase,x_…,u_…</c>, each number in the shortest form that reads back exactly.
/// Only whole rows reach the file. Not thread-safe.
/// </summary>
public sealed class TrajectoryCsvWriter : IRoundWriter
{
    // The longest double, such as -2.2250738585072014E-308, and its comma.
    private const int LongestCell = 25;

    // Formatting is the whole cost of a wide row, so its cells are shared among threads in pieces of this many.
    private const int PieceCells = 256;

    private const int FlushBytes = 1 << 16;

    private readonly ResumableFile file;
    private readonly int agents;
    private readonly ArrayBufferWriter<byte> rows = new();
    private long length;

    internal TrajectoryCsvWriter(string path, IReadOnlyList<string> names, BinaryReader? state)
    {
        agents = names.Count;
        file = ResumableFile.Open(path, state);
        length = file.Stream.Position;
        if (state is not null)
            return;
        Append("round,episode,phase");
        foreach (string prefix in (string[])["x_", "u_"])
        {
            foreach (string name in names)
                Append("," + PlainText.ForCsvCell(prefix + name));
        }
        Append("\n");
    }

    /// <summary>Starts the file anew or, given a <see cref="Checkpoint"/>, drops whatever was written after that.</summary>
    public static TrajectoryCsvWriter Open(string path, IReadOnlyList<string> names, byte[]? resumeFrom = null) =>
        SavedState.Unpack(path, resumeFrom, state => new TrajectoryCsvWriter(path, names, state));

    public void Write(RoundRecord round)
    {
        Append(string.Create(CultureInfo.InvariantCulture, $"{round.Round},{round.Episode},{round.Phase.Label()}"));
        AppendCells(round.Actions);
        if (round.Interventions is { } interventions)
        {
            AppendCells(interventions);
        }
        else
        {
            rows.GetSpan(agents)[..agents].Fill((byte)',');
            rows.Advance(agents);
        }
        Append("\n");
        if (rows.WrittenCount >= FlushBytes)
            Complete();
    }

    /// <summary>Forces the rows so far to disk, and returns what <see cref="Open"/> resumes from.</summary>
    public byte[] Checkpoint() => SavedState.Pack(Save);

    public void Save(BinaryWriter state)
    {
        Complete();
        file.SaveMark(state, length);
    }

    public void Complete()
    {
        file.Change(() => file.Stream.Write(rows.WrittenSpan), repair: () => file.CutTo(length));
        length += rows.WrittenCount;
        rows.ResetWrittenCount();
    }

    /// <summary>Closes the file, with the last rows if the disk takes them. Call <see cref="Complete"/> to be sure.</summary>
    public void Dispose()
    {
        try
        {
            if (rows.WrittenCount > 0 && file.Stream.CanWrite)
                Complete();
        }
        catch (MachineException)
        {
            // Throwing here would hide the failure that is ending the run.
        }
        file.Dispose();
    }

    private void Append(string text) => Encoding.UTF8.GetBytes(text, rows);

    private void AppendCells(double[] values)
    {
        Memory<byte> room = rows.GetMemory(values.Length * LongestCell);
        if (values.Length <= 2 * PieceCells)
        {
            rows.Advance(Format(values, room.Span));
            return;
        }
        int[] sizes = new int[(values.Length + PieceCells - 1) / PieceCells];
        Parallel.For(0, sizes.Length, piece =>
        {
            int first = piece * PieceCells;
            sizes[piece] =
                Format(values.AsSpan(first, Math.Min(PieceCells, values.Length - first)), room.Span[(first * LongestCell)..]);
        });
        int used = 0;
        for (int piece = 0; piece < sizes.Length; used += sizes[piece++])
            room.Slice(piece * PieceCells * LongestCell, sizes[piece]).CopyTo(room[used..]);
        rows.Advance(used);
    }

    private static int Format(ReadOnlySpan<double> values, Span<byte> text)
    {
        int used = 0;
        foreach (double value in values)
        {
            text[used++] = (byte)',';
            _ = value.TryFormat(text[used..], out int written, default, CultureInfo.InvariantCulture);
            used += written;
        }
        return used;
    }
}
