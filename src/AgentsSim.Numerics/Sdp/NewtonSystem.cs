using AgentsSim.Numerics.Kernels;
using AgentsSim.Numerics.Sdp.Cones;

namespace AgentsSim.Numerics.Sdp;

/// <summary>
/// Solves A(x) + Y = B and A*(Y) = b in scaled coordinates. It starts with Cholesky's factor of the Schur matrix M = A*A,
/// which exploits sparsity but squares the condition of A. When that runs out of digits, it turns to a QR factor of A.
/// </summary>
internal sealed class NewtonSystem
{
    // The dense A of the QR factor, with its reflections, then takes up to 640 MB.
    private const long MostDenseEntries = 40_000_000;

    // A squared pivot this far below its diagonal entry has few correct digits left.
    private const double WeakPivot = 1e-12;
    private const int MostRefinements = 4;

    // b is the dual residual that a step is to remove. A solution may miss it by this share.
    private const double AllowedMiss = 1e-3;
    private const double CostlyOperations = 1e9;

    private readonly ConeProduct cones;
    private readonly Equilibration scales;
    private readonly CancellationToken cancel;
    private readonly MatrixView schur;

    // Variables whose Fᵢ is a combination of earlier ones. A penalty on each holds it at zero, and changes nothing else.
    private readonly List<int> redundant = [];
    private double[] diagonal = [];
    private CholeskyFactor? cholesky;
    private QrFactor? qr;
    
    // The constructor has already factored the system at the starting point.
    private bool fresh = true;

    public NewtonSystem(ConeProduct cones, Equilibration scales, CancellationToken cancel)
    {
        (this.cones, this.scales, this.cancel) = (cones, scales, cancel);
        schur = MatrixView.Zeros(cones.Variables, cones.Variables);
        if (FactorSchur(0) && HasStrongPivots())
            return;
        Assemble();
        FindRedundant();
        fresh = FactorSchur(0);
    }

    /// <summary>Whether each further step takes a large QR factorization.</summary>
    public bool HasBecomeCostly => qr is not null && 2.0 * DenseRows * cones.Variables * cones.Variables > CostlyOperations;

    private int DenseRows => Math.Max(cones.PackedLength + redundant.Count, cones.Variables);

    private bool QrFits => (long)DenseRows * cones.Variables <= MostDenseEntries;

    /// <summary>Before the first step: a direction that lowers the cost and changes no matrix, if there is one.</summary>
    public double[]? FindFreeDescent(double[] cost)
    {
        if (redundant.Count == 0 || cholesky is null)
            return null;
        double[] response = cholesky.Solve(cost), penalties = new double[cost.Length];
        foreach (int i in redundant)
            penalties[i] = -Penalty(diagonal[i]) * response[i];
        return cholesky.Solve(penalties);
    }

    /// <summary>Factors the system at the cones' present scaling. False if rounding leaves no usable factor.</summary>
    public bool Factor()
    {
        if (fresh)
        {
            fresh = false;
            return true;
        }
        if (qr is null && FactorSchur(0) && (HasStrongPivots() || !QrFits))
            return true;
        if (QrFits)
        {
            FactorDense();
            return true;
        }
        for (double shift = 1e-14; shift < 1e-7; shift *= 100)
        {
            if (FactorSchur(shift))
                return true;
        }
        return false;
    }

    public (double[] X, double[] Y) Solve(double[] right, double[] products)
    {
        if (qr is not null)
            return SolveDense(qr, right, products);
        double[] x = new double[products.Length], y = [.. right];
        double[] miss = Spans.Sum(1, cones.Products(y).AsSpan(1), -1, products);
        double allowed = Math.Max(AllowedMiss * scales.DualNorm(products), 1e-13 * scales.DualNorm(miss));
        for (int round = 0; round <= MostRefinements; round++)
        {
            double[] change = cholesky!.Solve(miss);
            Spans.Add(x, 1, change);
            Spans.Add(y, -1, cones.Combine(change, 0));
            miss = Spans.Sum(1, cones.Products(y).AsSpan(1), -1, products);
            if (scales.DualNorm(miss) <= allowed)
                return (x, y);
        }
        return QrFits ? SolveDense(FactorDense(), right, products) : (x, y);
    }

    private static double Penalty(double size) => size > 0 ? size : 1;

    private void Assemble()
    {
        Array.Clear(schur.Data);
        cones.AddSchur(schur, cancel);
        diagonal = new double[schur.Rows];
        for (int i = 0; i < diagonal.Length; i++)
            diagonal[i] = schur[i, i];
    }

    private bool FactorSchur(double shift)
    {
        Assemble();
        for (int i = 0; i < diagonal.Length; i++)
            schur[i, i] *= 1 + shift;
        foreach (int i in redundant)
            schur[i, i] += Penalty(diagonal[i]);
        cholesky = CholeskyFactor.InPlace(schur, cancel);
        return cholesky is not null;
    }

    private bool HasStrongPivots()
    {
        for (int i = 0; i < diagonal.Length; i++)
        {
            if (schur[i, i] * schur[i, i] < WeakPivot * diagonal[i])
                return false;
        }
        return true;
    }

    /// <summary>Eliminates column by column, passing over each that the earlier ones have used up.</summary>
    private void FindRedundant()
    {
        for (int j = 0; j < schur.Rows; j++)
        {
            cancel.ThrowIfCancellationRequested();
            Span<double> column = schur.Column(j, j);
            if (column[0] <= WeakPivot * diagonal[j])
            {
                redundant.Add(j);
                continue;
            }
            for (int k = 1; k < column.Length; k++)
            {
                if (column[k] != 0)
                    Spans.Add(schur.Column(j + k, j + k), -column[k] / column[0], column[k..]);
            }
        }
    }

    private QrFactor FactorDense()
    {
        MatrixView dense = MatrixView.Zeros(DenseRows, cones.Variables);
        cones.WriteColumns(dense, cancel);
        for (int k = 0; k < redundant.Count; k++)
            dense[cones.PackedLength + k, redundant[k]] = Penalty(Spans.Norm(dense.Column(redundant[k])));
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
