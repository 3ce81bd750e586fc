namespace AgentsSim.Tables;

/// <summary>One pass over the rows of a file. Cells come trimmed and unquoted, and are valid until the next row.</summary>
public abstract class RowSource : IDisposable
{
    /// <summary>The line of the file, or the row of the sheet, counted from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>The number of cells, empty ones included.</summary>
    public int Count { get; protected set; }

    public bool StartsQuoted { get; protected set; }

    /// <summary>The first line that was taken for a comment although it might start with a name, such as #tag.</summary>
    public long? DoubtfulComment { get; protected set; }

    /// <summary>Text files and sheets that were pasted together may have their header again further down.</summary>
    public virtual bool MayRepeatHeader => true;

    /// <summary>Empty beyond the end of the row.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? Cell(column) : [];

    public abstract bool MoveNext();

    /// <summary>The cell's value, if the file stores it as a number rather than as text.</summary>
    public virtual double? Stored(int column) => null;

    /// <summary>A cell that is only looked at, to tell the layout. Its column is not unpacked in full.</summary>
    public virtual ReadOnlySpan<char> Glimpse(int column) => this[column];

    /// <summary>Whether the cell is merged with the one above it.</summary>
    public virtual bool ContinuesAbove(int column) => false;

    /// <summary>Whether the cell is merged with the one to its left.</summary>
    public virtual bool ContinuesLeft(int column) => false;

    public virtual bool IsEmptyFrom(int column)
    {
        for (; column < Count; column++)
        {
            if (Stored(column) is not null || !Cell(column).IsEmpty)
                return false;
        }
        return true;
    }

    public abstract void Dispose();

    protected abstract ReadOnlySpan<char> Cell(int column);
}
