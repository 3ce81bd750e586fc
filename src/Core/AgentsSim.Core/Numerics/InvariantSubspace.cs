namespace AgentsSim.Core.Numerics;

/// <summary>
/// Orthonormal coordinates that split the modes of a matrix A at a circle. The inner axes span the modes inside it, so the
/// outer coordinates evolve on their own: Outerᵀ A Inner = 0.
/// </summary>
public sealed record InvariantSubspace(MatrixView Outer, MatrixView Inner)
{
    // Enough unless an eigenvalue is within about a thousandth of the circle.
    private const int MostIterations = 18;
    private const double Negligible = 1e-11;

    /// <summary>Null if the two sets of modes cannot be told apart accurately.</summary>
    public static InvariantSubspace? Split(MatrixView a, double radius)
    {
        int size = a.Rows;
        double[] entries = a.Copy().Data, identity = MatrixView.Identity(size).Data;
        MatrixView Sum(double alpha, double[] x, double beta, double[] y) => new(Spans.Sum(alpha, x, beta, y), size, size);

        // Cayley's transform takes the outside of the circle to the right half-plane; Newton's iteration then finds its sign.
        if (LuFactor.Of(Sum(1, entries, -radius, identity)) is not { } shifted)
            return null;
        MatrixView sign = shifted.Solve(Sum(1, entries, radius, identity));
        for (int iteration = 0; iteration < MostIterations && LuFactor.Of(sign) is { } factor; iteration++)
        {
            double[] inverse = factor.Inverse().AsColumnMajorArray();
            bool settled = Spans.Norm(Sum(1, sign.Data, -1, inverse).Data) < 1e-9 * Spans.Norm(inverse);
            sign = Sum(0.5, sign.Data, 0.5, inverse);
            if (settled)
                return FromProjector(a, Sum(0.5, sign.Data, 0.5, identity));
        }
        return null;
    }

    private static InvariantSubspace? FromProjector(MatrixView a, MatrixView ontoOuter)
    {
        // A projector's singular values are 0, or at least 1.
        (double[] squares, MatrixView vectors) = Spectrum.Decompose(Dense.Gram(ontoOuter));
        MatrixView sorted = MatrixView.Zeros(a.Rows, a.Rows);
        int outer = 0;
        for (int k = 0, inner = a.Rows; k < a.Rows; k++)
            vectors.Column(k).CopyTo(sorted.Column(squares[k] > 0.5 ? outer++ : --inner));

        // The eigenvectors were found from squares. One more pass through the projector restores the digits that this lost.
        MatrixView axes = MatrixView.Identity(a.Rows);
        QrFactor.InPlace(Dense.Times(ontoOuter.T, sorted.ColumnRange(0, outer))).ApplyQ(axes);
        var split = new InvariantSubspace(axes.ColumnRange(0, outer), axes.ColumnRange(outer, a.Rows - outer));
        MatrixView leak = Dense.Times(split.Outer.T, Dense.Times(a, split.Inner));
        return Spans.Largest(leak.Data) <= Negligible * Spans.Largest(a.Copy().Data) ? split : null;
    }
}
