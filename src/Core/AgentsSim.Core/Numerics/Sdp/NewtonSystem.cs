namespace AgentsSim.Core.Numerics.Sdp;

/// <summary>
/// Solves A(x) + Y = B and A*(Y) = b in scaled coordinates. It starts with Cholesky's factor of the Schur matrix A*A, which
/// exploits sparsity but squares the condition of A. When that runs out of digits, it turns to a QR factor of A for good.
/// </summary>
internal sealed class NewtonSystem(ConeProduct cones, SchurMatrix schur, Equilibration scales, CancellationToken cancel)
{
    // The dense A of the QR factor, with its reflections, then takes up to 1.1 GB.
    private const long MostDenseEntries = 70_000_000;
    private const double CostlyOperations = 1e9;
    private const int MostRefinements = 4;

    // b is the dual residual that a step is to remove. A solution may miss it by this share, or by rounding.
    private const double AllowedMiss = 1e-3;
    private const double Rounding = 1e-13;

    private QrFactor? qr;
    private MatrixView? storage;
    private bool atStart = true;

    /// <summary>Whether each further step takes a large QR factorization.</summary>
    public bool HasBecomeCostly => qr is not null && 2.0 * DenseRows * cones.Variables * cones.Variables > CostlyOperations;

    private int DenseRows => Math.Max(cones.PackedLength + schur.Redundant.Count, cones.Variables);

    private bool QrFits => (long)DenseRows * cones.Variables <= MostDenseEntries;

    /// <summary>Factors the system at the cones' present scaling. False if rounding leaves no usable factor.</summary>
    public bool Factor()
    {
        if (qr is null && !atStart)
            schur.Refactor();
        atStart = false;
        if (QrFits && (qr is not null || !schur.HasStrongPivots))
            FactorDense();
        for (double shift = 1e-14; qr is null && schur.Factor is null && shift < 1e-7; shift *= 100)
            schur.Refactor(shift);
        return qr is not null || schur.Factor is not null;
    }

    public (double[] X, double[] Y) Solve(double[] right, double[] products)
    {
        if (qr is not null)
            return SolveDense(qr, right, products);
        double[] x = new double[products.Length], y = [.. right];
        double[] miss = Spans.Sum(1, cones.Products(y).AsSpan(1), -1, products);
        double allowed = Math.Max(AllowedMiss * scales.DualNorm(products), Rounding * scales.DualNorm(miss));
        for (int round = 0; round <= MostRefinements; round++)
        {
            cancel.ThrowIfCancellationRequested();
            double[] change = schur.Factor!.Solve(miss);
            Spans.Add(x, 1, change);
            Spans.Add(y, -1, cones.Combine(change, 0));
            miss = Spans.Sum(1, cones.Products(y).AsSpan(1), -1, products);
            if (scales.DualNorm(miss) <= allowed)
                return (x, y);
        }
        return QrFits ? SolveDense(FactorDense(), right, products) : (x, y);
    }

    private QrFactor FactorDense()
    {
        qr = null;
        MatrixView dense = storage ??= MatrixView.Zeros(DenseRows, cones.Variables);
        Array.Clear(dense.Data);
        cones.WriteColumns(dense, cancel);
        int row = cones.PackedLength;
        foreach (int variable in schur.Redundant)
            dense[row++, variable] = SchurMatrix.Penalty(Spans.Norm(dense.Column(variable)));
        return qr = QrFactor.InPlace(dense, cancel);
    }

    /// <summary>With A = Q[R; 0], A*(Y) = b fixes the top of QᵀY, and A(x) + Y = B its rest, and x.</summary>
    private (double[] X, double[] Y) SolveDense(QrFactor factor, double[] right, double[] products)
    {
        double[] rotated = new double[DenseRows], top = [.. products];
        cones.Pack(right, rotated);
        factor.ApplyQTransposed(MatrixView.OfColumn(rotated));
        Triangular.SolveLower(factor.R.T, MatrixView.OfColumn(top));
        double[] x = Spans.Sum(-1, top, 1, rotated);
        Triangular.SolveUpper(factor.R, MatrixView.OfColumn(x));
        top.CopyTo(rotated, 0);
        factor.ApplyQ(MatrixView.OfColumn(rotated));
        return (x, cones.Unpack(rotated));
    }
}
