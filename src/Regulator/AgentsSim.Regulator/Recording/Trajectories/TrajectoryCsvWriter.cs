using System.Buffers;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// Streams rounds as <c>round,episode,phase,x_…,u_…</c>, each number in the shortest form that reads back exactly.
/// Only whole rows reach the file. Not thread-safe.
/// </summary>
public sealed class TrajectoryCsvWriter : IRoundWriter
{
    private readonly TextRows rows;
    private readonly int agents;
    private readonly CsvCells cells;

    internal TrajectoryCsvWriter(
        string path, IReadOnlyList<string> names, BinaryReader? state, CsvCells? cells = null, string[]? prefixes = null)
    {
        agents = names.Count;
        this.cells = cells ?? new();
        rows = new(path, state);
        if (state is not null)
            return;
        rows.Append("round,episode,phase");
        foreach (string prefix in prefixes ?? ["x_", "u_"])
        {
            foreach (string name in names)
                rows.Append("," + PlainText.ForCsvCell(prefix + name));
        }
        rows.Append("\n");
    }

    /// <summary>Starts the file anew or, given a <see cref="Checkpoint"/>, drops whatever was written after that.</summary>
    public static TrajectoryCsvWriter Open(
        string path, IReadOnlyList<string> names, byte[]? resumeFrom = null, CsvCells? cells = null) =>
        SavedState.Unpack(path, resumeFrom, state => new TrajectoryCsvWriter(path, names, state, cells));

    public void Write(RoundRecord round)
    {
        rows.Append(string.Create(CultureInfo.InvariantCulture, $"{round.Round},{round.Episode},{round.Phase.Label()}"));
        rows.Row.Write(cells.Actions.Of(round.Actions));
        if (round.Interventions is { } interventions)
        {
            rows.Row.Write(cells.Interventions.Of(interventions));
        }
        else
        {
            rows.Row.GetSpan(agents)[..agents].Fill((byte)',');
            rows.Row.Advance(agents);
        }
        rows.EndRow();
    }

    /// <summary>Forces the rows so far to disk, and returns what <see cref="Open"/> resumes from.</summary>
    public byte[] Checkpoint() => SavedState.Pack(Save);

    public void Save(BinaryWriter state) => rows.Save(state);

    public void Complete() => rows.Flush();

    /// <summary>Closes the file, with the last rows if the disk takes them. Call <see cref="Complete"/> to be sure.</summary>
    public void Dispose() => rows.Dispose();
}
