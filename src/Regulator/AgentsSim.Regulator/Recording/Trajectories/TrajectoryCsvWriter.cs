using System.Buffers;
using System.Text;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// Streams rounds as <c>round,episode,phase,x_…,u_…</c>, each number in the shortest form that reads back exactly.
/// Only whole rows reach the file. Not thread-safe.
/// </summary>
public sealed class TrajectoryCsvWriter : IRoundWriter
{
    private const int FlushBytes = 1 << 16;

    private readonly ResumableFile file;
    private readonly int agents;
    private readonly CsvCells cells;
    private readonly ArrayBufferWriter<byte> rows = new();
    private long length;

    internal TrajectoryCsvWriter(
        string path, IReadOnlyList<string> names, BinaryReader? state, CsvCells? cells = null, string[]? prefixes = null)
    {
        (agents, this.cells) = (names.Count, cells ?? new());
        file = ResumableFile.Open(path, state);
        length = file.Stream.Position;
        if (state is not null)
            return;
        Append("round,episode,phase");
        foreach (string prefix in prefixes ?? ["x_", "u_"])
        {
            foreach (string name in names)
                Append("," + PlainText.ForCsvCell(prefix + name));
        }
        Append("\n");
    }

    /// <summary>Starts the file anew or, given a <see cref="Checkpoint"/>, drops whatever was written after that.</summary>
    public static TrajectoryCsvWriter Open(
        string path, IReadOnlyList<string> names, byte[]? resumeFrom = null, CsvCells? cells = null) =>
        SavedState.Unpack(path, resumeFrom, state => new TrajectoryCsvWriter(path, names, state, cells));

    public void Write(RoundRecord round)
    {
        Append(string.Create(CultureInfo.InvariantCulture, $"{round.Round},{round.Episode},{round.Phase.Label()}"));
        rows.Write(cells.Actions.Of(round.Actions));
        if (round.Interventions is { } interventions)
        {
            rows.Write(cells.Interventions.Of(interventions));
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
}
