namespace AgentsSim.Design.Methods;

/// <summary>
/// An X of the form [Xx Xz; Xz Zz] ⊗ diag(Scales): one 2×2 block for each agent's action and summed error. The scales are
/// powers of two, so the blocks are multiples of one another to the last bit.
/// </summary>
internal sealed record AgentBlocks(double Xx, double Xz, double Zz, double[] Scales)
{
    public MatrixView Block => new([Xx, Xz, Xz, Zz], 2, 2);

    /// <summary>Null unless X is sparse and of this form, with the first agent's block as the one that is scaled.</summary>
    public static AgentBlocks? Of(Matrix<double>? x)
    {
        if (x is not { Storage.IsDense: false } || x.RowCount != x.ColumnCount || x.RowCount % 2 != 0)
            return null;
        (CompressedRows rows, int n) = (CompressedRows.Of(x), x.RowCount / 2);
        var blocks = new AgentBlocks(rows[0, 0], rows[0, n], rows[n, n], Vectors.Of(n, i => rows[i, i] / rows[0, 0]));
        CompressedRows rebuilt = blocks.Rows();
        bool exact = blocks.Scales.All(double.IsPow2) && rebuilt.Weights.All(double.IsNormal);
        return exact && rebuilt.RowStarts.SequenceEqual(rows.RowStarts) && rebuilt.Sources.SequenceEqual(rows.Sources)
            && rebuilt.Weights.SequenceEqual(rows.Weights) ? blocks : null;
    }

    public CompressedRows Rows()
    {
        int n = Scales.Length;
        int[] columns = [.. Enumerable.Range(0, 4 * n).Select(at => (at / 2 % n) + (at % 2 * n))];
        return new CompressedRows([.. Enumerable.Range(0, (2 * n) + 1).Select(row => 2 * row)], columns, [])
            .Map((row, at) => Scales[row % n] * Block[row / n, at % 2]);
    }

    /// <summary>δᵀX⁻¹δ.</summary>
    public double Value(double[] deviation) => Vectors.Of(Scales.Length, n =>
    {
        double error = deviation[n], rest = deviation[Scales.Length + n] - (Xz / Xx * error);
        return ((error * error / Xx) + (rest * rest / (Zz - (Xz * Xz / Xx)))) / Scales[n];
    }).Sum();

    /// <summary>As <see cref="StartPlacement.Of"/>, for a diagonal Kz.</summary>
    public StartPlacement Place(ControllerDesign design, double[] start)
    {
        int agents = Scales.Length;
        double[] error = Vectors.Difference(start, design.Target), held = CompressedRows.Of(design.Kx).Times(design.Target);
        double[] zStar = Vectors.Of(agents, n => (design.UStar![n] - held[n]) / design.Kz[n, n]);
        double[] offset = Vectors.Scaled(error, Xz / Xx);
        return new(Vectors.Sum(zStar, offset), zStar, Value([.. error, .. offset]));
    }
}
