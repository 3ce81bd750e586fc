using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace AgentsSim.Core;

/// <summary>
/// A sparse matrix: a network, the links into a node's agents, or sparse gains. Members' files store the three arrays under
/// these names. The conversions to and from a matrix, and the transposed product, need it to be square.
/// </summary>
/// <param name="RowStarts">Where each row's entries begin, and last the number of entries.</param>
/// <param name="Sources">The column of each entry, ascending within a row.</param>
/// <param name="Weights">The value of each entry.</param>
public record CompressedRows(int[] RowStarts, int[] Sources, double[] Weights)
{
    public int Size => RowStarts.Length - 1;

    public double this[int row, int column]
    {
        get
        {
            int place = SourcesOf(row).BinarySearch(column);
            return place < 0 ? 0 : WeightsOf(row)[place];
        }
    }

    /// <summary>Shares the arrays of a matrix that is sparse already.</summary>
    public static CompressedRows Of(Matrix<double> matrix)
    {
        if (matrix.Storage is DiagonalMatrixStorage<double> diagonal)
            return OfDiagonal(diagonal.Data);
        var rows = matrix.Storage as SparseCompressedRowMatrixStorage<double>
            ?? SparseCompressedRowMatrixStorage<double>.OfMatrix(matrix.Storage);
        T[] Used<T>(T[] all) => all.Length == rows.ValueCount ? all : all[..rows.ValueCount];
        return new(rows.RowPointers, Used(rows.ColumnIndices), Used(rows.Values));
    }

    public static CompressedRows OfDiagonal(double[] entries) =>
        new([.. Enumerable.Range(0, entries.Length + 1)], [.. Enumerable.Range(0, entries.Length)], entries);

    /// <summary>Whether the starts rise from 0 to the entries' count, and each row's columns ascend within a square.</summary>
    public static bool IsPattern(int[] starts, int[] columns)
    {
        int size = starts.Length - 1;
        if (starts[0] != 0 || starts[^1] != columns.Length)
            return false;
        if (Enumerable.Range(0, size).Any(row => starts[row] > starts[row + 1]))
            return false;
        for (int row = 0; row < size; row++)
        {
            int previous = -1;
            foreach (int column in columns.AsSpan(starts[row]..starts[row + 1]))
            {
                if (column <= previous || column >= size)
                    return false;
                previous = column;
            }
        }
        return true;
    }

    public ReadOnlySpan<int> SourcesOf(int row) => Sources.AsSpan(RowStarts[row]..RowStarts[row + 1]);

    public ReadOnlySpan<double> WeightsOf(int row) => Weights.AsSpan(RowStarts[row]..RowStarts[row + 1]);

    /// <summary>The same pattern, with values worked out from each entry's row and its place in the arrays.</summary>
    public CompressedRows Map(Func<int, int, double> entry)
    {
        double[] weights = new double[Sources.Length];
        for (int row = 0; row < Size; row++)
        {
            for (int at = RowStarts[row]; at < RowStarts[row + 1]; at++)
                weights[at] = entry(row, at);
        }
        return this with { Weights = weights };
    }

    /// <summary>Each sum runs in the order of the columns, without fused operations, as a dense gain's does.</summary>
    public void AddProduct(double[] sum, ReadOnlySpan<double> x)
    {
        for (int row = 0; row < sum.Length; row++)
        {
            for (int at = RowStarts[row]; at < RowStarts[row + 1]; at++)
                sum[row] += Weights[at] * x[Sources[at]];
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
            for (int at = RowStarts[row]; at < RowStarts[row + 1]; at++)
                product[Sources[at]] += Weights[at] * x[row];
        }
        return product;
    }

    public Matrix<double> ToMatrix()
    {
        var rows = (SparseCompressedRowMatrixStorage<double>)new SparseMatrix(Size, Size).Storage;
        RowStarts.CopyTo(rows.RowPointers, 0);
        rows.ColumnIndices = Sources;
        rows.Values = Weights;
        return new SparseMatrix(rows);
    }

    public Matrix<double> ToDense() => DenseMatrix.OfMatrix(ToMatrix());
}
