using ExcelDataReader;

namespace AgentsSim.Tables;

/// <summary>
/// Lets a merged cell count for all the cells that it covers, row by row down a sheet. Merges that only make room are
/// not spread: a title across the sheet, and a row that is merged with the one above in every filled cell.
/// </summary>
internal sealed class MergedCells
{
    private readonly Queue<CellRange> waiting;

    // For each column, the last merge that has covered it. Rows and columns count from 0.
    private readonly CellRange?[] cover;
    private readonly object?[] values;
    private int row = -1;
    private bool spreads;

    public MergedCells(IEnumerable<CellRange> ranges, int width)
    {
        waiting = new(ranges.Where(range => range is { FromRow: >= 0, FromColumn: >= 0 }).OrderBy(range => range.FromRow));
        (cover, values) = (new CellRange?[width], new object?[width]);
    }

    /// <summary>Moves down one row, whose own cells <paramref name="own"/> gives.</summary>
    public void Advance(Func<int, object?> own)
    {
        for (row++; waiting.TryPeek(out CellRange? range) && range.FromRow <= row; waiting.Dequeue())
        {
            // Merges cannot overlap. One that does is cut short, so that the work stays in proportion to the sheet.
            for (int column = range.FromColumn; column <= range.ToColumn && column < cover.Length && At(column) is null; column++)
                (cover[column], values[column]) = (range, own(range.FromColumn));
        }
        int[] filled = [.. Enumerable.Range(0, cover.Length).Where(column => !IsCovered(column) && own(column) is not null)];
        spreads = filled is [int lone] ? !IsTitle(lone, own(lone)) : filled.Length > 0;
    }

    /// <summary>Whether the cell lies under a merged one that starts above it or to its left.</summary>
    public bool IsCovered(int column) => At(column) is { } range && (range.FromRow < row || range.FromColumn < column);

    public bool ContinuesAbove(int column) => spreads && At(column)?.FromRow < row;

    public bool ContinuesLeft(int column) => spreads && At(column)?.FromColumn < column;

    /// <summary>The value of a covered cell.</summary>
    public object? ValueOf(int column) => spreads ? values[column] : null;

    private CellRange? At(int column) => cover[column] is { } range && range.ToRow >= row ? range : null;

    private bool IsTitle(int column, object? value) =>
        (value is string || (row, column) == (0, 0)) && !Enumerable.Range(0, cover.Length).Any(each => At(each)?.FromRow < row);
}
