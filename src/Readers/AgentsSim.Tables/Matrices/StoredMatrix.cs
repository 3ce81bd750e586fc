using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables.Matrices;

/// <summary>An entry of a matrix. Rows and columns count from 0.</summary>
public readonly record struct MatrixEntry(int Row, int Column, double Value);

/// <summary>A matrix of real numbers, NaN and infinities included. An array of one dimension is a single column.</summary>
public abstract class StoredMatrix(string place, int rows, int columns)
{
    /// <summary>The most numbers in a dense array, and the most entries in a sparse one.</summary>
    public const int MostNumbers = 200_000_000;

    /// <summary>The file, and the variable if it has a name, for messages.</summary>
    public string Place => place;

    public int Rows => rows;

    public int Columns => columns;

    public bool IsVector => Rows == 1 || Columns == 1;

    /// <summary>The entries that are not 0, in no set order. A sparse matrix may repeat a place; its values add up.</summary>
    public abstract IEnumerable<MatrixEntry> NonZeros();

    /// <summary>A sparse matrix is filled in, if it then stays within <see cref="MostNumbers"/>.</summary>
    public abstract DenseMatrix ToDense();

    public InputException Error(string message) => new($"{Place}: {message}");

    internal static string TooLarge => $"it is past the limit of {Wording.Count(MostNumbers, "number")}.";
}

/// <summary>Holds every number: row after row as in C, or column after column as in Fortran and MATLAB.</summary>
public sealed class DenseMatrix(string place, int rows, int columns, double[] values, bool byColumns)
    : StoredMatrix(place, rows, columns)
{
    /// <summary>The numbers in the order in which they are stored, which for a vector is its own.</summary>
    public double[] Values => values;

    public double this[int row, int column] => values[byColumns ? (column * Rows) + row : (row * Columns) + column];

    public DenseMatrix Transposed() => new(Place, Columns, Rows, values, !byColumns);

    public override DenseMatrix ToDense() => this;

    public override IEnumerable<MatrixEntry> NonZeros()
    {
        for (int at = 0; at < values.Length; at++)
        {
            if (values[at] != 0)
                yield return byColumns ? new(at % Rows, at / Rows, values[at]) : new(at / Columns, at % Columns, values[at]);
        }
    }
}
