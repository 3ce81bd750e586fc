namespace AgentsSim.Core.Numerics.Sdp.Cones;

/// <summary>All blocks as one cone: each operation of <see cref="Cone"/>, on whole vectors.</summary>
internal sealed class ConeProduct
{
    private readonly List<(Cone Cone, int PackedOffset)> parts = [];
    private readonly int length;

    /// <summary>Starts at the S and Y that are multiples of I in the equilibrated coordinates.</summary>
    public ConeProduct(SdpProblem problem, Equilibration scales)
    {
        Variables = problem.Cost.Length;
        (double s, double y) = (Math.Sqrt(scales.Primal), Math.Sqrt(scales.Dual));
        foreach (SdpBlock block in problem.Blocks)
        {
            double[] rows = scales.Rows[parts.Count];
            Cone cone = block.IsDiagonal || block is { Size: 1, Basis: null }
                ? new DiagonalCone(block, length, rows, gain: y / s, start: s * y)
                : new SemidefiniteCone(block, length, rows, gain: y / s, start: s * y);
            parts.Add((cone, PackedLength));
            length += cone.Length;
            PackedLength += cone.PackedLength;
            Degree += cone.Size;
        }
    }

    public int Variables { get; }

    /// <summary>The number of eigenvalues.</summary>
    public int Degree { get; }

    public int PackedLength { get; }

    public double[] Lambda() => Filled(length, (cone, target) => cone.WriteLambda(target));

    /// <summary>Σ xᵢFᵢ plus a multiple of F₀.</summary>
    public double[] Combine(double[] x, double constant)
    {
        double[] weights = [constant, .. x];
        return Filled(length, (cone, target) => cone.Combine(weights, target));
    }

    /// <summary>F₀•Y, then each Fᵢ•Y.</summary>
    public double[] Products(double[] y) => Filled(Variables + 1, (cone, products) => cone.AddProducts(y, products));

    public double[] Correction(double mu, double[] ds, double[] dy) =>
        Filled(length, (cone, target) => cone.WriteCorrection(mu, ds, dy, target));

    public double Violation(double[] x, double constant)
    {
        double[] weights = [constant, .. x];
        double worst = 0;
        foreach ((Cone cone, _) in parts)
            worst = Math.Max(worst, cone.Violation(weights));
        return worst;
    }

    public double SteepestFall(double[] direction)
    {
        double steepest = 0;
        foreach ((Cone cone, _) in parts)
            steepest = Math.Min(steepest, cone.SteepestFall(direction));
        return steepest;
    }

    public bool Move(double[] s, double[] y) => parts.TrueForAll(part => part.Cone.Move(s, y));

    public void AddSchur(MatrixView schur, CancellationToken cancel)
    {
        foreach ((Cone cone, _) in parts)
            cone.AddSchur(schur, cancel);
    }

    public void WriteColumns(MatrixView columns, CancellationToken cancel)
    {
        foreach ((Cone cone, int offset) in parts)
            cone.WriteColumns(columns.RowRange(offset, cone.PackedLength), cancel);
    }

    public void Pack(double[] source, double[] packed)
    {
        foreach ((Cone cone, int offset) in parts)
            cone.Pack(source, packed.AsSpan(offset, cone.PackedLength));
    }

    public double[] Unpack(double[] packed)
    {
        var target = new double[length];
        foreach ((Cone cone, int offset) in parts)
            cone.Unpack(packed.AsSpan(offset, cone.PackedLength), target);
        return target;
    }

    private double[] Filled(int size, Action<Cone, double[]> fill)
    {
        var result = new double[size];
        foreach ((Cone cone, _) in parts)
            fill(cone, result);
        return result;
    }
}
