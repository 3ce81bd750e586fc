namespace AgentsSim.Core.Numerics.Sdp.Cones;

/// <summary>A diagonal block, that is, linear inequalities. Only diagonals are stored.</summary>
internal sealed class DiagonalCone : Cone
{
    // The diagonal of T², now and in the equilibrated coordinates.
    private readonly double[] factors, equilibrated;
    private readonly double[] lambda;

    // The entries of F₁ and later, ordered by row and then by matrix.
    private readonly SdpEntry[] byRow;

    public DiagonalCone(SdpBlock block, int offset, double[] rows, double gain, double start) : base(block, offset)
    {
        (factors, equilibrated, lambda) = (new double[Size], new double[Size], new double[Size]);
        for (int k = 0; k < Size; k++)
            (equilibrated[k], factors[k], lambda[k]) = (rows[k] * rows[k], rows[k] * rows[k] * gain, start);
        byRow = Array.FindAll(Entries, entry => entry.Matrix > 0);
        Array.Sort(Array.ConvertAll(byRow, entry => ((long)entry.Row << 32) + entry.Matrix), byRow);
    }

    public override int Length => Size;

    public override int PackedLength => Size;

    public override void WriteLambda(double[] target) => lambda.CopyTo(target, Offset);

    public override void Combine(double[] weights, double[] target) => Combine(weights, factors, target.AsSpan(Offset));

    public override void AddProducts(double[] y, double[] products)
    {
        foreach ((int matrix, int row, _, double value) in Entries)
            products[matrix] += value * factors[row] * y[Offset + row];
    }

    public override double Violation(double[] weights)
    {
        var values = new double[Size];
        Combine(weights, equilibrated, values);
        double worst = 0;
        foreach (double value in values)
            worst = Math.Max(worst, -value);
        return worst;
    }

    public override double SteepestFall(double[] direction)
    {
        double steepest = double.PositiveInfinity;
        for (int k = 0; k < Size; k++)
            steepest = Math.Min(steepest, direction[Offset + k] / lambda[k]);
        return steepest;
    }

    public override void WriteCorrection(double mu, double[] ds, double[] dy, double[] target)
    {
        for (int k = Offset; k < Offset + Size; k++)
            target[k] = (mu - ds[k] * dy[k]) / lambda[k - Offset];
    }

    public override bool Move(double[] s, double[] y)
    {
        for (int k = 0; k < Size; k++)
        {
            (double slack, double dual) = (s[Offset + k], y[Offset + k]);
            if (!(slack > 0 && dual > 0))
                return false;
            factors[k] *= Math.Sqrt(dual / slack);
            lambda[k] = Math.Sqrt(dual * slack);
        }
        return true;
    }

    public override void AddSchur(MatrixView schur, CancellationToken cancel)
    {
        for (int first = 0; first < byRow.Length; first++)
        {
            cancel.ThrowIfCancellationRequested();
            (int matrix, int row, _, double value) = byRow[first];
            Span<double> column = schur.Column(matrix - 1);
            double weight = value * factors[row] * factors[row];
            for (int k = first; k < byRow.Length && byRow[k].Row == row; k++)
                column[byRow[k].Matrix - 1] += weight * byRow[k].Value;
        }
    }

    public override void WriteColumns(MatrixView columns, CancellationToken cancel)
    {
        foreach ((int matrix, int row, _, double value) in byRow)
            columns[row, matrix - 1] = value * factors[row];
    }

    public override void Pack(double[] source, Span<double> packed) => source.AsSpan(Offset, Size).CopyTo(packed);

    public override void Unpack(ReadOnlySpan<double> packed, double[] target) => packed.CopyTo(target.AsSpan(Offset));

    private void Combine(double[] weights, double[] rowFactors, Span<double> target)
    {
        foreach ((int matrix, int row, _, double value) in Entries)
            target[row] += weights[matrix] * value * rowFactors[row];
    }
}
