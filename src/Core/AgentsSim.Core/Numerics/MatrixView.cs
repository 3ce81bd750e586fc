namespace AgentsSim.Core.Numerics;

/// <summary>A rectangle of a dense matrix, or its transpose, that shares the matrix's storage.</summary>
public readonly struct MatrixView
{
    public readonly double[] Data;
    public readonly int Offset, Rows, Columns, RowStride, ColumnStride;

    /// <summary>Views a stretch of an array as a matrix stored by columns.</summary>
    public MatrixView(double[] data, int rows, int columns, int offset = 0) : this(data, offset, rows, columns, 1, rows)
    {
        // The kernels skip bounds checks, so a view never reaches past its array.
        if ((rows | columns | offset) < 0 || (long)rows * columns > data.Length - offset)
            throw new ArgumentException("The array is too short for the matrix.", nameof(data));
    }

    private MatrixView(double[] data, int offset, int rows, int columns, int rowStride, int columnStride) =>
        (Data, Offset, Rows, Columns, RowStride, ColumnStride) = (data, offset, rows, columns, rowStride, columnStride);

    public MatrixView T => new(Data, Offset, Columns, Rows, ColumnStride, RowStride);

    /// <summary><see cref="Data"/> holds this matrix by columns, and nothing else.</summary>
    public bool IsWholeArray => RowStride == 1 && ColumnStride == Rows && Data.Length == Rows * Columns;

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Data[Offset + row * RowStride + column * ColumnStride];
    }

    /// <summary>Refuses a sparse or diagonal matrix, whose dense copy might not fit in memory.</summary>
    public static implicit operator MatrixView(Matrix<double> matrix) => new(
        matrix.AsColumnMajorArray() ?? throw new InvalidOperationException("Only a dense matrix has a view."),
        matrix.RowCount, matrix.ColumnCount);

    public static MatrixView Zeros(int rows, int columns) => new(new double[checked(rows * columns)], rows, columns);

    public static MatrixView Identity(int size, double scale = 1)
    {
        MatrixView identity = Zeros(size, size);
        for (int i = 0; i < size; i++)
            identity[i, i] = scale;
        return identity;
    }

    public static MatrixView OfColumn(double[] vector) => new(vector, vector.Length, 1);

    /// <summary>The arguments are in the order of MathNet's <c>SubMatrix</c>.</summary>
    public MatrixView Block(int row, int rows, int column, int columns)
    {
        if ((row | rows | column | columns) < 0 || rows > Rows - row || columns > Columns - column)
            throw new ArgumentOutOfRangeException(nameof(rows), "The block reaches outside the matrix.");
        return new(Data, Offset + row * RowStride + column * ColumnStride, rows, columns, RowStride, ColumnStride);
    }

    public MatrixView RowRange(int row, int rows) => Block(row, rows, 0, Columns);

    public MatrixView ColumnRange(int column, int columns) => Block(0, Rows, column, columns);

    /// <summary>A column from <paramref name="fromRow"/> down. The view must not be transposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Column(int column, int fromRow = 0) => RowStride == 1 || Rows <= 1
        ? Data.AsSpan(Offset + column * ColumnStride + fromRow, Rows - fromRow)
        : throw new InvalidOperationException("The columns of a transposed view are not contiguous.");

    /// <summary>A copy in an array of its own, stored by columns.</summary>
    public MatrixView Copy()
    {
        var copy = new MatrixView(GC.AllocateUninitializedArray<double>(Rows * Columns), Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    public Matrix<double> ToMatrix() => Copy().AsMatrix();

    /// <summary>The same storage as a MathNet matrix. The view must cover its whole array, untransposed.</summary>
    public Matrix<double> AsMatrix() => RowStride == 1 && ColumnStride == Rows
        ? new MathNet.Numerics.LinearAlgebra.Double.DenseMatrix(Rows, Columns, Data)
        : throw new InvalidOperationException("Only a whole array can be shared with a matrix.");

    public void CopyTo(MatrixView target)
    {
        Require(target.Rows == Rows && target.Columns == Columns);
        if (target.RowStride == 1)
            Copying.Copy(this, target);
        else
            Copying.Copy(T, target.T);
    }

    public static void Require(bool sizesAgree)
    {
        if (!sizesAgree)
            throw new ArgumentException("The sizes of the matrices do not agree.");
    }
}
