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

    public static PreviewRow Of(RowSource rows)
    {
        int count = rows.Count;
        while (count > 0 && rows[count - 1].IsEmpty)
            count--;
        return new(
            rows.Line, [.. Enumerable.Range(0, count).Select(column => rows[column].ToString())], rows.Count, rows.StartsQuoted);
    }
}
