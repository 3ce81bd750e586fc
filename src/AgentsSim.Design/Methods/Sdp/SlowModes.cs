namespace AgentsSim.Design.Methods;

/// <summary>An ellipsoid X that ξ ↦ (A − BG)ξ shrinks at the wanted rate, with its gain G = ZX⁻¹.</summary>
internal sealed record Ellipsoid(MatrixView X, MatrixView Gain);

/// <summary>
/// The part of a system that does not decay fast enough by itself. Only this part limits η: along the other modes, the
/// region can be stretched at no cost. Leaving them out spares a stable game nine tenths of the work of each iteration, and
/// gives the SDP an optimum that is attained; with them, it is only approached as X grows without bound.
/// </summary>
internal sealed class SlowModes
{
    // The share of η that is given up. The stretch, and so the condition of X, is inversely proportional to it.
    private const double Concession = 2e-3;
    private const int MostDoublings = 60;

    // Circles inside the decay rate, tried in turn until one is clear of eigenvalues.
    private static readonly double[] Circles = [0.995, 0.98, 0.95, 0.9, 0.7];

    private readonly MatrixView wholeA, wholeB, slow, fast;
    private readonly double decay;

    public SlowModes(Matrix<double> a, Matrix<double> b, double decay)
    {
        (wholeA, wholeB, this.decay) = (a, b, decay);
        (slow, fast) = (MatrixView.Identity(a.RowCount), MatrixView.Zeros(a.RowCount, 0));
        foreach (double circle in Circles)
        {
            if (InvariantSubspace.Split(a, circle * decay) is not { Outer.Columns: > 0 } split)
                continue;
            (slow, fast) = split;
            break;
        }
        A = Dense.Times(slow.T, Dense.Times(a, slow));
        B = Dense.Times(slow.T, b);
    }

    public MatrixView A { get; }

    public MatrixView B { get; }

    /// <summary>Extends an ellipsoid of the slow modes to the whole system, with a gain that ignores the fast ones.</summary>
    public Ellipsoid? Extend(Ellipsoid reduced)
    {
        if (fast.Columns == 0)
            return new(Congruence(slow, reduced.X), Dense.Times(reduced.Gain, slow.T));

        // In the split coordinates, the loop divided by the decay is [own, 0; drive, rest].
        MatrixView gain = Dense.Times(reduced.Gain, slow.T), loop = wholeA.Copy();
        Dense.MultiplyAdd(loop, -1, wholeB, gain);
        MatrixView Part(MatrixView to, MatrixView from) => Dense.Times(to.T, Dense.Times(loop, from), 1 / decay);
        MatrixView own = Part(slow, slow), drive = Part(fast, slow), rest = Part(fast, fast);
        MatrixView driven = Dense.Times(drive, reduced.X);

        // These blocks of X make X − loop · X · loopᵀ vanish outside the slow block.
        if (MatrixEquations.Stein(rest, own, Dense.Times(driven, own.T)) is not { } cross)
            return null;
        MatrixView forcing = Dense.Times(driven, drive.T);
        Dense.MultiplyAdd(forcing, 2, Dense.Times(rest, cross), drive.T);
        Dense.Symmetrize(forcing);
        if (MatrixEquations.Lyapunov(rest, forcing) is not { } forced
            || MatrixEquations.Lyapunov(rest, MatrixView.Identity(rest.Rows)) is not { } stretch)
        {
            return null;
        }

        MatrixView x = Congruence(slow, reduced.X);
        Spans.Add(x.Data, 1, Congruence(fast, forced).Data);
        Dense.MultiplyAdd(x, 2, Dense.Times(fast, cross), slow.T);
        Dense.Symmetrize(x);
        double eta = (1 - Concession) * Spectrum.Least(reduced.X);
        return Stretched(x, Congruence(fast, stretch), eta) is { } whole ? new(whole, gain) : null;
    }

    private static MatrixView Congruence(MatrixView axes, MatrixView x) => Dense.SymmetricProduct(Dense.Times(axes, x), axes.T);

    /// <summary>Adds about the least multiple of the stretch that lifts the least eigenvalue to η.</summary>
    private static MatrixView? Stretched(MatrixView x, MatrixView stretch, double eta)
    {
        double[] excess = Spans.Sum(1, x.Data, -1, MatrixView.Identity(x.Rows, eta).Data);
        double amount = eta;
        for (int doubling = 0; doubling < MostDoublings; doubling++, amount *= 2)
        {
            if (CholeskyFactor.InPlace(new(Spans.Sum(1, excess, amount, stretch.Data), x.Rows, x.Rows)) is not null)
                return new MatrixView(Spans.Sum(1, x.Data, amount, stretch.Data), x.Rows, x.Rows);
        }
        return default;
    }
}
