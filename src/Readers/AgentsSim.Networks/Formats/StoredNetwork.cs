using AgentsSim.Core;
using AgentsSim.Tables;
using AgentsSim.Tables.Matrices;

namespace AgentsSim.Networks;

/// <summary>An array from a .npy, .npz or .mat file: P as written if it is square, else perhaps a list of links.</summary>
internal static class StoredNetwork
{
    public static AgentOrder Read(NetworkDraft draft, string? format, Action<string> warn)
    {
        NetworkOptions options = draft.Options;
        bool isList = format is "edges" or "adjlist";
        StoredMatrix matrix = MatrixFile.Read(
            draft.File, warn, each => each.Rows > 1 && each.Columns > 1 && (each.Rows == each.Columns) != isList);
        if (isList)
        {
            // PyTorch Geometric keeps the sources in one row and the targets in another.
            DenseMatrix list = matrix is { Rows: 2, Columns: > 3 } ? matrix.ToDense().Transposed() : matrix.ToDense();
            return NetworkTable.Read(TableFile.Open(list, options.Table, warn), format, draft);
        }
        if (matrix.Rows != matrix.Columns)
        {
            bool mayBeList = matrix is DenseMatrix { IsVector: false } and ({ Columns: <= 3 } or { Rows: 2 });
            string fix = mayBeList ? $"If it lists links, give {options.Names.Of("format", "edges")}." : "Use another one.";
            throw matrix.Error($"the matrix is {matrix.Rows} by {matrix.Columns}, but a network's matrix is square. {fix}");
        }

        draft.RequireNoWeightName();
        draft.MayBeUndirected = OneWayLinks.FillOneTriangle;
        foreach ((int row, int column, double value) in matrix.NonZeros())
        {
            if (double.IsFinite(value))
                draft.Add(from: column, to: row, value);
            else if (row != column)
                throw matrix.Error($"row {row + 1}, column {column + 1} is not a finite number. Write 0 where there is no link.");
        }
        return new(new NumberedNames(matrix.Rows));
    }
}
