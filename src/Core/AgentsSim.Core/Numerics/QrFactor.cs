namespace AgentsSim.Core.Numerics;

/// <summary>A = QR by blocks of Householder reflections, without pivoting, for an A with no more columns than rows.</summary>
public sealed class QrFactor
{
    private const int PanelWidth = 144;
    private const int SmallestSplit = 12;

    private readonly MatrixView factored;

    // A panel's reflections multiply to I − VTVᵀ, which acts on the last V.Rows rows.
    private readonly List<(MatrixView V, MatrixView T)> panels = [];

    private QrFactor(MatrixView a, CancellationToken cancel)
    {
        MatrixView.Require(a.Rows >= a.Columns);
        factored = a;
        for (int j = 0; j < a.Columns; j += PanelWidth)
        {
            cancel.ThrowIfCancellationRequested();
            int width = Math.Min(PanelWidth, a.Columns - j), rows = a.Rows - j;
            MatrixView v = MatrixView.Zeros(rows, width), t = MatrixView.Zeros(width, width);
            FactorByHalves(a.Block(j, rows, j, width), v, t);
            Reflect(v, t.T, a.Block(j, rows, j + width, a.Columns - j - width));
            panels.Add((v, t));
        }
    }

    /// <summary>The square R, with zeros below the diagonal. Its diagonal has either sign.</summary>
    public MatrixView R => factored.RowRange(0, factored.Columns);

    public static QrFactor Of(MatrixView a, CancellationToken cancel = default) => new(a.Copy(), cancel);

    /// <summary>As <see cref="Of"/>, but overwrites A, which must not be transposed.</summary>
    public static QrFactor InPlace(MatrixView a, CancellationToken cancel = default) => new(a, cancel);

    /// <summary>The X that minimizes ‖AX − B‖. A must have full column rank.</summary>
    public Matrix<double> Solve(MatrixView b)
    {
        MatrixView rotated = b.Copy();
        ApplyQTransposed(rotated);
        return Dense.SolveUpper(R, rotated.RowRange(0, factored.Columns));
    }

    /// <summary>Replaces B by QᵀB for the square Q. The rows below R's then hold the least-squares residual, rotated.</summary>
    public void ApplyQTransposed(MatrixView b) => ApplyQTransposed(b, b.Rows);

    /// <summary>The same for less work, if only so many of the first rows of QᵀB are wanted.</summary>
    public void ApplyQTransposed(MatrixView b, int wantedRows)
    {
        MatrixView.Require(b.Rows == factored.Rows);
        foreach ((MatrixView v, MatrixView t) in panels.Take((wantedRows + PanelWidth - 1) / PanelWidth))
            Reflect(v, t.T, b.RowRange(b.Rows - v.Rows, v.Rows));
    }

    /// <summary>Replaces B by QB for the square Q.</summary>
    public void ApplyQ(MatrixView b)
    {
        MatrixView.Require(b.Rows == factored.Rows);
        for (int i = panels.Count - 1; i >= 0; i--)
            Reflect(panels[i].V, panels[i].T, b.RowRange(b.Rows - panels[i].V.Rows, panels[i].V.Rows));
    }

    private static void Reflect(in MatrixView v, in MatrixView t, in MatrixView b) =>
        Product.Add(b, -1, v, Dense.Times(t, Dense.Times(v.T, b)));

    private static void FactorByHalves(in MatrixView a, in MatrixView v, in MatrixView t)
    {
        if (a.Columns <= SmallestSplit)
        {
            FactorByColumns(a, v, t);
            return;
        }
        int half = Triangular.Half(a.Columns), rest = a.Columns - half, below = a.Rows - half;
        MatrixView v1 = v.ColumnRange(0, half), t1 = t.Block(0, half, 0, half);
        MatrixView v2 = v.Block(half, below, half, rest), t2 = t.Block(half, rest, half, rest);
        FactorByHalves(a.ColumnRange(0, half), v1, t1);
        Reflect(v1, t1.T, a.ColumnRange(half, rest));
        FactorByHalves(a.Block(half, below, half, rest), v2, t2);
        Product.Add(t.Block(0, half, half, rest), -1, Dense.Times(t1, Dense.Times(v1.RowRange(half, below).T, v2)), t2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FactorByColumns(in MatrixView a, in MatrixView v, in MatrixView t)
    {
        for (int j = 0; j < a.Columns; j++)
        {
            Span<double> column = a.Column(j, j), reflector = v.Column(j, j);
            double tau = t[j, j] = Reflection.Make(column);
            column.CopyTo(reflector);
            reflector[0] = 1;
            column[1..].Clear();
            for (int k = j + 1; k < a.Columns; k++)
                Spans.Add(a.Column(k, j), -tau * Spans.Dot(reflector, a.Column(k, j)), reflector);
            for (int k = 0; k < j; k++)
                Spans.Add(t.Column(j)[..(k + 1)], -tau * Spans.Dot(reflector, v.Column(k, j)), t.Column(k));
        }
    }
}
