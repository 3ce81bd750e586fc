using System.Globalization;
using AgentsSim.Tables.Matrices;

namespace AgentsSim.Tables;

/// <summary>A stored matrix as a table without a header.</summary>
internal sealed class MatrixRows(DenseMatrix matrix) : RowSource
{
    public override bool MoveNext()
    {
        Count = matrix.Columns;
        return ++Line <= matrix.Rows;
    }

    public override double? Stored(int column) => column < Count ? matrix[(int)Line - 1, column] : null;

    public override void Dispose()
    {
    }

    protected override ReadOnlySpan<char> Cell(int column) =>
        matrix[(int)Line - 1, column].ToString(CultureInfo.InvariantCulture);
}
