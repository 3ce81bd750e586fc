using static System.FormattableString;

namespace AgentsSim.Core.Numerics.Sdp.Sdpa;

/// <summary>Writes SDPA's sparse format in the plain form that every solver reads. Numbers read back exactly.</summary>
public static class SdpaWriter
{
    public static void Write(TextWriter text, SdpProblem problem, params IEnumerable<string> comments)
    {
        void WriteList(IEnumerable<double> numbers) =>
            text.Write(string.Join(' ', numbers.Select(n => Invariant($"{n}"))) + "\n");

        foreach (string comment in comments)
            text.Write($"* {comment}\n");
        text.Write(Invariant($"{problem.Cost.Length}\n{problem.Blocks.Count}\n"));
        WriteList(problem.Blocks.Select(block => (double)(block.IsDiagonal ? -block.Size : block.Size)));
        WriteList(problem.Cost);

        var entries = problem.Blocks.SelectMany((block, b) => WithoutBasis(block).Entries.Select(entry => (b, Entry: entry)));
        foreach ((int block, (int matrix, int row, int column, double value)) in entries.OrderBy(each => each.Entry.Matrix))
            text.Write(Invariant($"{matrix} {block + 1} {row + 1} {column + 1} {value}\n"));
    }

    private static SdpBlock WithoutBasis(SdpBlock block) =>
        block.Basis is { } basis ? new(block.Size, isDiagonal: false, Expand(block.Entries, basis)) : block;

    private static IEnumerable<SdpEntry> Expand(SdpEntry[] entries, MatrixView basis)
    {
        int[] RowsUsedBy(int column) => [.. Enumerable.Range(0, basis.Rows).Where(row => basis[row, column] != 0)];
        int[][] used = [.. Enumerable.Range(0, basis.Columns).Select(RowsUsedBy)];
        return from entry in entries
               from i in used[entry.Row]
               from j in used[entry.Column]
               where entry.Row != entry.Column || i <= j
               let mirrored = entry.Row != entry.Column && i == j ? 2 : 1
               let value = mirrored * entry.Value * basis[i, entry.Row] * basis[j, entry.Column]
               select new SdpEntry(entry.Matrix, Math.Min(i, j), Math.Max(i, j), value);
    }
}
