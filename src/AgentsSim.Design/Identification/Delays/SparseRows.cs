using System.Runtime.CompilerServices;

namespace AgentsSim.Design.Identification;

/// <summary>
/// Fitted matrices hold rounding errors where the network has no link. Without them, a round costs only its links.
/// </summary>
internal static class SparseRows
{
    private const double Negligible = 1e-10;

    /// <summary>Each row's entries that matter, as taps without lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Tap[][] Of(Matrix<double> matrix)
    {
        MatrixView view = matrix;
        double[] largest = new double[view.Rows];
        List<Tap>[] rows = [.. largest.Select(_ => new List<Tap>())];
        for (int column = 0; column < view.Columns; column++)
        {
            for (int row = 0; row < view.Rows; row++)
                largest[row] = Math.Max(largest[row], Math.Abs(view[row, column]));
        }
        for (int column = 0; column < view.Columns; column++)
        {
            for (int row = 0; row < view.Rows; row++)
            {
                if (Math.Abs(view[row, column]) > Negligible * largest[row])
                    rows[row].Add(new(column, 0, view[row, column]));
            }
        }
        return [.. rows.Select(row => row.ToArray())];
    }
}
