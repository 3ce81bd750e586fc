namespace AgentsSim.Core.Numerics.Sdp.Cones;

/// <summary>A block of symmetric matrices, each stored whole.</summary>
internal sealed class SemidefiniteCone : Cone
{
    // A step stops well short of the boundary, so three digits of its distance are plenty.
    private const double RoughEigenvalue = 1e-3;

    private readonly SparseMatrices matrices;
    private readonly MatrixView equilibrated;
    private readonly double[] lambda, inverseRoots;
    private readonly MatrixView? basis;

    // T, and U = TD for the block's basis D, so that the scaled Fᵢ is UEᵢUᵀ.
    private MatrixView scaling, frame;

    public SemidefiniteCone(SdpBlock block, int offset, double[] rows, double gain, double start) : base(block, offset)
    {
        equilibrated = Dense.ScaleRows(rows, block.Basis ?? MatrixView.Identity(Size));
        matrices = new SparseMatrices(Entries, equilibrated.Columns);
        basis = block.Basis;
        SetScaling(Dense.ScaleRows(rows, MatrixView.Identity(Size, Math.Sqrt(gain))));
        Array.Fill(lambda = new double[Size], start);
        Array.Fill(inverseRoots = new double[Size], 1 / Math.Sqrt(start));
    }

    public override int Length => Size * Size;

    public override int PackedLength => Size * (Size + 1) / 2;

    public override void WriteLambda(double[] target)
    {
        for (int k = 0; k < Size; k++)
            target[Offset + k * (Size + 1)] = lambda[k];
    }

    public override void Combine(double[] weights, double[] target)
    {
        Product.AddLower(In(target), 1, Dense.Times(frame, matrices.Sum(weights)), frame.T);
        Dense.MirrorLower(In(target));
    }

    public override void AddProducts(double[] y, double[] products) =>
        matrices.AddProducts(Dense.LowerOfProduct(frame.T, Dense.Times(In(y), frame)), products);

    public override double Violation(double[] weights)
    {
        MatrixView sum = Dense.LowerOfProduct(Dense.Times(equilibrated, matrices.Sum(weights)), equilibrated.T);
        return CholeskyFactor.Of(sum) is null ? Math.Max(0, -Spectrum.Least(sum, RoughEigenvalue)) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double SteepestFall(double[] direction)
    {
        MatrixView relative = Dense.ScaleRows(inverseRoots, In(direction));
        for (int j = 0; j < Size; j++)
            Spans.Scale(relative.Column(j, j), inverseRoots[j]);
        return Spectrum.Least(relative, RoughEigenvalue);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteCorrection(double mu, double[] ds, double[] dy, double[] target)
    {
        MatrixView product = Dense.Times(In(ds), In(dy)), correction = In(target);
        for (int j = 0; j < Size; j++)
        {
            for (int i = j; i < Size; i++)
            {
                double twice = (i == j ? 2 * mu : 0) - product[i, j] - product[j, i];
                correction[i, j] = correction[j, i] = twice / (lambda[i] + lambda[j]);
            }
        }
    }

    /// <summary>With Y = LLᵀ and LᵀSL = VΛ²Vᵀ, the further scaling is Λ^(−1/2) VᵀLᵀ.</summary>
    public override bool Move(double[] s, double[] y)
    {
        if (CholeskyFactor.Of(In(y))?.Lower is not { } root)
            return false;
        (double[] squares, MatrixView vectors) = Spectrum.Decompose(Dense.LowerOfProduct(root.T, Dense.Times(In(s), root)));
        for (int k = 0; k < Size; k++)
        {
            if (!(squares[k] > 0))
                return false;
            lambda[k] = Math.Sqrt(squares[k]);
            inverseRoots[k] = 1 / Math.Sqrt(lambda[k]);
            Spans.Scale(vectors.Column(k), inverseRoots[k]);
        }
        SetScaling(Dense.Times(Dense.Times(root, vectors).T, scaling));
        return true;
    }

    public override void AddSchur(MatrixView schur, CancellationToken cancel) =>
        matrices.AddSchur(Dense.Gram(frame), schur, cancel);

    public override void WriteColumns(MatrixView columns, CancellationToken cancel) =>
        matrices.ForEachCongruence(frame, (matrix, scaled) => Pack(scaled, columns.Column(matrix - 1)), cancel);

    public override void Pack(double[] source, Span<double> packed) => Pack(In(source), packed);

    public override void Unpack(ReadOnlySpan<double> packed, double[] target)
    {
        for (int j = 0; j < Size; packed = packed[(Size - j++)..])
        {
            Span<double> column = In(target).Column(j, j);
            packed[..column.Length].CopyTo(column);
            Spans.Scale(column[1..], Math.Sqrt(0.5));
        }
        Dense.MirrorLower(In(target));
    }

    private void SetScaling(MatrixView next) =>
        (scaling, frame) = (next, basis is { } columns ? Dense.Times(next, columns) : next);

    private void Pack(MatrixView lower, Span<double> packed)
    {
        for (int j = 0; j < Size; packed = packed[(Size - j++)..])
        {
            lower.Column(j, j).CopyTo(packed);
            Spans.Scale(packed[1..(Size - j)], Math.Sqrt(2));
        }
    }

    private MatrixView In(double[] shared) => new(shared, Size, Size, Offset);
}
