namespace AgentsSim.Design.Identification;

/// <summary>The open loop δ(k+1) = Aδ(k) + Bv(k), in deviations from the equilibrium. The state begins with x and z.</summary>
internal sealed record Plant(Matrix<double> A, Matrix<double> B)
{
    public int States => A.RowCount;

    public int Agents => B.ColumnCount;

    /// <summary>The plant is x(k+1) = Mx(k) + Bv(k) and z(k+1) = z(k) − x(k), so that z does not act on x.</summary>
    public bool IsCascade { get; init; }

    /// <summary>Adds the rows z(k+1) = z(k) − x(k) to those of the actions, whose columns are x, or x and z.</summary>
    public static Plant WithIntegrator(MatrixView stateRows, MatrixView inputRows)
    {
        int n = inputRows.Rows;
        MatrixView a = MatrixView.Zeros(2 * n, 2 * n), b = MatrixView.Zeros(2 * n, n);
        stateRows.CopyTo(a.Block(0, n, 0, stateRows.Columns));
        inputRows.CopyTo(b.RowRange(0, n));
        for (int i = 0; i < n; i++)
            (a[n + i, i], a[n + i, n + i]) = (-1, 1);
        return new(a.AsMatrix(), b.AsMatrix()) { IsCascade = stateRows.Columns == n };
    }

    /// <summary>A + BK.</summary>
    public Matrix<double> ClosedLoop(MatrixView gain)
    {
        Matrix<double> loop = ((MatrixView)A).ToMatrix();
        Dense.MultiplyAdd(loop, 1, B, gain);
        return loop;
    }
}
