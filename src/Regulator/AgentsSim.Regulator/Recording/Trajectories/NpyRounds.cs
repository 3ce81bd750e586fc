using System.Runtime.InteropServices;
using AgentsSim.Regulator.Policies;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// Rounds as a NumPy matrix that grows by a row: round, episode, phase (0 or 1), the actions, and the interventions, which are
/// NaN where an episode ends. The brief beside it holds the names, and the version.
/// </summary>
internal sealed class NpyRounds : IRoundWriter, IRoundArchive
{
    private const int Leading = 3;

    private readonly ResumableFile file;
    private readonly int agents;
    private long rows;

    public NpyRounds(string path, int agents, BinaryReader? state)
    {
        (this.agents, file) = (agents, ResumableFile.Open(path, state));
        rows = state is null ? 0 : (file.Stream.Length - NpyFile.HeaderBytes) / RowBytes(agents);
        Complete();
    }

    private long Length => NpyFile.HeaderBytes + (rows * RowBytes(agents));

    /// <summary>Null if the stream holds something else.</summary>
    public static IEnumerable<RoundRecord>? Read(Stream stream)
    {
        if (NpyFile.ReadHeader(stream) is not (int rows, > Leading and int columns, ByColumns: false)
            || (columns - Leading) % 2 != 0 || (long)rows * columns * sizeof(double) > stream.Length - stream.Position)
            return null;
        return Enumerable.Range(0, rows).Select(_ => ReadRow(stream, (columns - Leading) / 2));
    }

    public void Write(RoundRecord round)
    {
        file.Change(() =>
        {
            Append([round.Round, round.Episode, (double)round.Phase]);
            Append(round.Actions);
            if (round.Interventions is { } issued)
                Append(issued);
            else
                AppendNone();
        }, repair: () => file.CutTo(Length));
        rows++;
        Complete();
    }

    public double[] ActionsOf(long round) => ReadBack(round, firstColumn: Leading);

    public double[] InterventionsOf(long round) => ReadBack(round, firstColumn: Leading + agents);

    public void Save(BinaryWriter state) => file.SaveMark(state, Length);

    public void Complete() => file.Change(() =>
    {
        file.Stream.Position = 0;
        file.Stream.Write(NpyFile.Header(rows, Leading + (2 * agents), byColumns: false));
        file.Stream.Position = Length;
    });

    public void Dispose() => file.Dispose();

    private static long RowBytes(int agents) => (Leading + (2L * agents)) * sizeof(double);

    private static RoundRecord ReadRow(Stream stream, int agents)
    {
        double[] Next(int count)
        {
            var values = new double[count];
            stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
        (double[] leading, double[] actions, double[] issued) = (Next(Leading), Next(agents), Next(agents));
        Phase phase = leading[2] == 0 ? Phase.Probe : Phase.Steer;
        return new((long)leading[0], (int)leading[1], phase, actions, Array.TrueForAll(issued, double.IsNaN) ? null : issued);
    }

    // A probe's rounds are the file's first rows.
    private double[] ReadBack(long round, int firstColumn)
    {
        long row = NpyFile.HeaderBytes + (round * RowBytes(agents));
        Span<double> label = [double.NaN];
        double[] values = GC.AllocateUninitializedArray<double>(agents);
        if (!file.TryRead(row, MemoryMarshal.AsBytes(label)) || label[0] != round
            || !file.TryRead(row + (firstColumn * sizeof(double)), MemoryMarshal.AsBytes(values.AsSpan())))
        {
            throw new InputException(
                $"{file.Stream.Name} was changed during the run, and no longer holds round {round}. Start the run again.");
        }
        return values;
    }

    private void Append(ReadOnlySpan<double> values) => file.Stream.Write(MemoryMarshal.AsBytes(values));

    private void AppendNone()
    {
        Span<double> none = stackalloc double[4096];
        none.Fill(double.NaN);
        for (int left = agents; left > 0; left -= none.Length)
            Append(none[..Math.Min(left, none.Length)]);
    }
}
