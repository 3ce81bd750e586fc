namespace AgentsSim.Tables.Matrices;

/// <summary>Holds only the entries that the file lists. Each way of listing them is checked as it is walked.</summary>
internal sealed class SparseMatrix : StoredMatrix
{
    private readonly List<MatrixEntry> entries = [];

    public SparseMatrix(string place, int rows, int columns, IEnumerable<MatrixEntry> listed) : base(place, rows, columns)
    {
        foreach (MatrixEntry entry in listed)
        {
            if ((uint)entry.Row >= (uint)rows || (uint)entry.Column >= (uint)columns)
                throw new InvalidDataException("an entry lies outside the matrix");
            if (entry.Value != 0)
                entries.Add(entry);
        }
    }

    /// <summary>
    /// Walks compressed rows or columns. For each stored entry, gives its row or column, and its place among the indices.
    /// </summary>
    public static IEnumerable<(int Line, int At)> Compressed(double[] starts, int lines, int stored)
    {
        if (starts.Length - 1 != lines || starts[0] != 0)
            throw new InvalidDataException("the offsets do not fit the size of the matrix");
        for (int line = 0; line < lines; line++)
        {
            int start = Index(starts[line]), end = Index(starts[line + 1]);
            if (end < start || end > stored)
                throw new InvalidDataException("the offsets do not fit the number of entries");
            for (int at = start; at < end; at++)
                yield return (line, at);
        }
    }

    public static int Index(double value) => value is >= 0 and <= int.MaxValue && double.IsInteger(value)
        ? (int)value
        : throw new InvalidDataException("a size or an index is out of range");

    public override IEnumerable<MatrixEntry> NonZeros() => entries;

    public override DenseMatrix ToDense()
    {
        if ((long)Rows * Columns > MostNumbers)
            throw Error($"filled in to {Rows} by {Columns}, {TooLarge} Check that it is the right matrix.");
        double[] values = new double[Rows * Columns];
        foreach ((int row, int column, double value) in entries)
            values[(row * Columns) + column] += value;
        return new(Place, Rows, Columns, values, byColumns: false);
    }
}
