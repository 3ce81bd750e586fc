using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace AgentsSim.Design;

/// <summary>A square sparse matrix. Row n has its values and its ascending columns from Starts[n] on.</summary>
internal sealed record CompressedRows(int[] Starts, int[] Columns, double[] Values)
{
    public int Size => Starts.Length - 1;

    public double this[int row, int column] =>
        Array.BinarySearch(Columns, Starts[row], Starts[row + 1] - Starts[row], column) is >= 0 and int at ? Values[at] : 0;

    /// <summary>Shares the arrays of a matrix that is sparse already.</summary>
    public static CompressedRows Of(Matrix<double> matrix)
    {
        if (matrix.Storage is DiagonalMatrixStorage<double> diagonal)
            return OfDiagonal(diagonal.Data);
        var rows = matrix.Storage as SparseCompressedRowMatrixStorage<double>
            ?? SparseCompressedRowMatrixStorage<double>.OfMatrix(matrix.Storage);
        int[] Used(int[] all) => all.Length == rows.ValueCount ? all : all[..rows.ValueCount];
        double[] values = rows.Values.Length == rows.ValueCount ? rows.Values : rows.Values[..rows.ValueCount];
        return new(rows.RowPointers, Used(rows.ColumnIndices), values);
    }

    /// <summary>Whether the starts rise from 0 to the entries' count, and each row's columns ascend within range.</summary>
    public static bool IsPattern(int[] starts, int[] columns)
    {
        IEnumerable<int> rows = Enumerable.Range(0, starts.Length - 1);
        bool Ascends(int row) =>
            Enumerable.Range(starts[row], starts[row + 1] - starts[row]).Skip(1).All(at => columns[at - 1] < columns[at]);
        return starts[0] == 0 && starts[^1] == columns.Length && rows.All(row => starts[row] <= starts[row + 1])
            && columns.All(column => column >= 0 && column < starts.Length - 1) && rows.All(Ascends);
    }

    public static CompressedRows OfDiagonal(double[] entries) =>
        new([.. Enumerable.Range(0, entries.Length + 1)], [.. Enumerable.Range(0, entries.Length)], entries);

    /// <summary>The same pattern, with values worked out from each entry's row and its place in the arrays.</summary>
    public CompressedRows Map(Func<int, int, double> entry)
    {
        double[] values = new double[Columns.Length];
        for (int row = 0; row < Size; row++)
        {
            for (int at = Starts[row]; at < Starts[row + 1]; at++)
                values[at] = entry(row, at);
        }
        return this with { Values = values };
    }

    /// <summary>Each sum runs in the order of the columns, without fused operations, as a dense gain's does.</summary>
    public void AddProduct(double[] sum, ReadOnlySpan<double> x)
    {
        for (int row = 0; row < sum.Length; row++)
        {
            for (int at = Starts[row]; at < Starts[row + 1]; at++)
                sum[row] += Values[at] * x[Columns[at]];
        }
    }

    public double[] Times(double[] x)
    {
        double[] product = new double[Size];
        AddProduct(product, x);
        return product;
    }

    public double[] TransposedTimes(double[] x)
    {
        double[] product = new double[Size];
        for (int row = 0; row < Size; row++)
        {
            for (int at = Starts[row]; at < Starts[row + 1]; at++)
                product[Columns[at]] += Values[at] * x[row];
        }
        return product;
    }

    public Matrix<double> ToMatrix()
    {
        var rows = (SparseCompressedRowMatrixStorage<double>)new SparseMatrix(Size, Size).Storage;
        Starts.CopyTo(rows.RowPointers, 0);
        (rows.ColumnIndices, rows.Values) = (Columns, Values);
        return new SparseMatrix(rows);
    }

    public Matrix<double> ToDense() => DenseMatrix.OfMatrix(ToMatrix());
}
