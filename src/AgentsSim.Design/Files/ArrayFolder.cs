using System.Diagnostics.CodeAnalysis;
using MathNet.Numerics.LinearAlgebra.Double;

namespace AgentsSim.Design.Files;

/// <summary>Keeps a design's arrays: small ones in <c>design.json</c>, large ones in .npy files beside it.</summary>
internal sealed class ArrayFolder(string folder)
{
    // About a megabyte of text; X of 100 agents is the last to fit.
    private const int MostInline = 40_000;

    public string DesignPath { get; } = Path.Combine(folder, "design.json");

    [return: NotNullIfNotNull(nameof(vector))]
    public StoredArray? Put(string name, double[]? vector) =>
        vector is null ? null : Put(name, new StoredArray(vector.Length, null, vector));

    /// <summary>A diagonal or sparse matrix is written out in full only while that is small.</summary>
    [return: NotNullIfNotNull(nameof(matrix))]
    public StoredArray? Put(string name, Matrix<double>? matrix) => matrix switch
    {
        null => null,
        DiagonalMatrix when (long)matrix.RowCount * matrix.RowCount > MostInline => Put(name, matrix.Diagonal().ToArray()),
        SparseMatrix when (long)matrix.RowCount * matrix.RowCount > MostInline => Put(name, CompressedRows.Of(matrix)),
        DiagonalMatrix or SparseMatrix => Put(name, DenseMatrix.OfMatrix(matrix)),
        _ => Put(name, new StoredArray(matrix.RowCount, matrix.ColumnCount, ((MatrixView)matrix).Data)),
    };

    /// <summary>A null <paramref name="length"/> accepts any but 0.</summary>
    [return: NotNullIfNotNull(nameof(stored))]
    public double[]? Vector(string name, StoredArray? stored, long? length) => stored is null ? null : Fetch(stored) switch
    {
        { Columns: null, Sparse: null } vector when vector.Rows == (length ?? Math.Max(1, vector.Rows)) => vector.Values,
        _ => throw Damaged($"{name} should be a list of {length} numbers"),
    };

    [return: NotNullIfNotNull(nameof(stored))]
    public Matrix<double>? Matrix(string name, StoredArray? stored, long rows, long columns)
    {
        if (stored is null)
            return null;
        if (stored.Sparse is { } sparse && rows == columns)
            return Compressed(name, sparse, rows).ToMatrix();
        StoredArray matrix = Fetch(stored);
        return matrix.Rows == rows && matrix.Columns == columns
            ? new DenseMatrix(matrix.Rows, matrix.Columns.Value, matrix.Values)
            : throw Damaged($"{name} should be a matrix of {rows} rows and {columns} columns");
    }

    /// <summary>A square matrix that may have been stored as its diagonal.</summary>
    public Matrix<double> Gain(string name, StoredArray stored, int agents) => Fetch(stored) switch
    {
        { Columns: null, Sparse: null } diagonal => new DiagonalMatrix(agents, agents, Vector(name, diagonal, agents)),
        var full => Matrix(name, full, agents, agents),
    };

    public InputException Damaged(string cause) => new($"{DesignPath}: {cause}. Restore the file, or design again.");

    private StoredArray Put(string name, CompressedRows rows)
    {
        StoredArray Places(string part, int[] places) => Put($"{name}_{part}", Array.ConvertAll(places, place => (double)place));
        return StoredArray.Of(
            new StoredRows(Places("indptr", rows.RowStarts), Places("indices", rows.Sources), Put($"{name}_data", rows.Weights)));
    }

    private CompressedRows Compressed(string name, StoredRows stored, long size)
    {
        int[] Places(string part, StoredArray places, long length) =>
            Array.ConvertAll(Vector($"the {part} of {name}", places, length), place => double.IsInteger(place) ? (int)place : -1);
        int[] starts = Places("indptr", stored.Indptr, size + 1);
        var rows = new CompressedRows(
            starts, Places("indices", stored.Indices, starts[^1]), Vector($"the data of {name}", stored.Data, starts[^1]));
        return CompressedRows.IsPattern(rows.RowStarts, rows.Sources)
            ? rows
            : throw Damaged($"the indptr of {name} should rise from 0, and each row's indices ascend within the matrix");
    }

    private StoredArray Put(string name, StoredArray array)
    {
        if (array.Values.Length <= MostInline)
            return array;
        string file = $"design.{name}.npy";
        NpyFile.Write(Path.Combine(folder, file), new(array.Rows, array.Columns, array.Values));
        return StoredArray.In(file);
    }

    private StoredArray Fetch(StoredArray stored) => stored.File switch
    {
        null => stored,
        var file when file.AsSpan().IndexOfAny("/\\:\0") < 0 => StoredArray.Of(NpyFile.Read(Path.Combine(folder, file))),
        _ => throw Damaged("an array must be a list, or the plain name of a .npy file in the same folder"),
    };
}
