namespace AgentsSim.Tables;

/// <summary>One of the first rows of a table, from which its layout is told.</summary>
/// <param name="Line">Where it stands in the file.</param>
/// <param name="Cells">Up to the last one that is not empty.</param>
/// <param name="Width">The number of cells, trailing empty ones included.</param>
/// <param name="StartsQuoted">Whether the first cell is in quotes.</param>
public sealed record PreviewRow(long Line, string[] Cells, int Width, bool StartsQuoted = false)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell != "");

    /// <summary>Whether a cell is merged with the one above it.</summary>
    public bool ContinuesAbove { get; private init; }

    /// <summary>The columns whose cells are merged with the ones to their left.</summary>
    public HashSet<int> ContinuedColumns { get; private init; } = [];

    public static PreviewRow Of(RowSource rows)
    {
        int count = rows.Count;
        while (count > 0 && rows.Glimpse(count - 1).IsEmpty)
            count--;
        IEnumerable<int> columns = Enumerable.Range(0, count);
        return new(rows.Line, [.. columns.Select(column => rows.Glimpse(column).ToString())], rows.Count, rows.StartsQuoted)
        {
            ContinuesAbove = columns.Any(rows.ContinuesAbove),
            ContinuedColumns = [.. columns.Where(rows.ContinuesLeft)],
        };
    }
}
