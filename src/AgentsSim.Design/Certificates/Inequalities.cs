namespace AgentsSim.Design.Certificates;

/// <summary>
/// The inequalities of Theorems 1 and 2, with λ²X in the first block. Every design passes through here, whatever made it,
/// and nothing here is shared with the code that finds gains.
/// </summary>
internal static class Inequalities
{
    /// <summary>Checks a design on a plant and, by Petersen's lemma, on every plant within the uncertainty.</summary>
    public static Verdict Check(Plant plant, Uncertainty? uncertainty, ControllerDesign design)
    {
        if (Malformed(plant, design) is { } flaw)
            return Verdict.Fails(flaw);
        if (Rounding.FactorBelow(((MatrixView)design.X!).Copy()) is not { } region)
            return Verdict.Fails("X is not positive definite.");
        if (!Decreases(plant, uncertainty, design))
        {
            string which = design.Budget is null ? "inequality of Theorem 1" : "sector inequality of Theorem 2";
            return Verdict.Fails($"The {which} does not hold on the data at decay {Wording.Number(design.Decay, 8)}.");
        }
        return Verdict.Of(design.Budget is null ? null : RegionFlaw(region, design));
    }

    private static string? Malformed(Plant plant, ControllerDesign design)
    {
        int states = plant.States, agents = plant.Agents;
        if (design.Theorem != (design.Budget is null ? 1 : 2))
            return "Theorem 1 is for designs without a budget and Theorem 2 for those with one; this design names the other.";
        if (design.Method is not (DesignMethod.Structured or DesignMethod.Sdp))
            return "Only the methods structured and sdp give designs of Theorems 1 and 2.";
        if (design is { Budget: null } and not { Eta: null, Rho: null, Z: null, S: null })
            return "Theorem 1 has no eta, rho, Z or S.";
        if (design.Decay is not (> 0 and <= 1) || design.Lyapunov?.Multiplier is not (null or > 0))
            return "The decay must be above 0 and at most 1, and the multiplier above 0.";
        if (!Fits(design.X, states, states) || !design.X!.IsSymmetric())
            return $"X is not a finite symmetric matrix of size {states}.";
        if (!design.Kx.Storage.IsDense || !design.Kz.Storage.IsDense || !Fits(design.Law.Gain(), agents, states))
            return "The gains are not finite, or not of the size of the game.";
        bool Positive(double[]? values) =>
            values?.Length == agents && values.All(each => each is > 0 and < double.PositiveInfinity);
        bool complete = Fits(design.Z, agents, states) && Positive(design.S) && Positive(design.Rho) && design.Eta >= 0;
        return design.Budget is null || complete ? null : "Theorem 2 needs a finite Z, and S, rho and eta that are positive.";
    }

    private static bool Fits(Matrix<double>? matrix, int rows, int columns) =>
        matrix is { Storage.IsDense: true } && (matrix.RowCount, matrix.ColumnCount) == (rows, columns)
            && Matrices.IsFinite(matrix);

    // [λ²X * *; Y + Z 2S *; AX + BY BS X] ≻ 0 with Y = KX; Theorem 1 lacks the middle row and column.
    private static bool Decreases(Plant plant, Uncertainty? uncertainty, ControllerDesign design)
    {
        int n = plant.States, sector = design.Budget is null ? 0 : plant.Agents, now = n + sector;
        MatrixView x = design.X!, gain = design.Law.Gain(), lmi = MatrixView.Zeros(now + n, now + n);

        // What the plant is given in each column of the inequality: the states [X 0] and the inputs [Y S].
        MatrixView inputs = MatrixView.Zeros(plant.Agents, now);
        Dense.MultiplyAdd(inputs.ColumnRange(0, n), 1, gain, x);
        for (int j = 0; j < n; j++)
        {
            // Only the lower triangle is factored, and memory that is never touched costs nothing.
            x.Column(j, j).CopyTo(lmi.Column(j, j));
            Spans.Scale(lmi.Column(j)[j..n], design.Decay * design.Decay);
            x.Column(j, j).CopyTo(lmi.Column(now + j, now + j));
        }
        if (sector > 0)
        {
            Matrices.AddToDiagonal(inputs.ColumnRange(n, sector), design.S!);
            Matrices.AddToDiagonal(lmi.Block(n, sector, n, sector), design.S!, 2);
            ((MatrixView)Matrices.Sum(inputs.ColumnRange(0, n), design.Z!)).CopyTo(lmi.Block(n, sector, 0, n));
        }
        Dense.MultiplyAdd(lmi.Block(now, n, 0, n), 1, plant.A, x);
        Dense.MultiplyAdd(lmi.Block(now, n, 0, now), 1, plant.B, inputs);

        double[] diagonal = Vectors.Diagonal(lmi);
        if (uncertainty is not null)
            AllowFor(uncertainty, uncertainty.Exposure(x, inputs), design.Lyapunov?.Multiplier, lmi, now);
        Matrices.AddToDiagonal(lmi, FormingErrors(plant, gain, diagonal, design.Decay), -1);
        return Rounding.IsDefinite(lmi);
    }

    // Petersen's lemma: the inequality holds for every Δ if it holds with WᵀW/τ taken from the blocks of this round, and
    // τQ from the actions of the next. Any τ > 0 proves it; a design that names none gets the one that balances the two.
    private static void AllowFor(Uncertainty uncertainty, MatrixView exposure, double? multiplier, MatrixView lmi, int now)
    {
        double[] spread = uncertainty.Spread, felt = Vectors.SquaredColumnNorms(exposure);
        double Share(double[] sizes, int first) => Vectors.Of(sizes.Length, i => sizes[i] / lmi[first + i, first + i]).Sum();
        double tau = multiplier ?? Math.Sqrt(Share(felt, 0) / Share(spread, now));
        Product.AddLower(lmi.Block(0, now, 0, now), -1 / tau, exposure.T, exposure);
        Matrices.AddToDiagonal(lmi.Block(now, spread.Length, now, spread.Length), spread, -tau);
    }

    // What to take off the diagonal to cover the rounding in the products above. An entry of X is at most dᵢdⱼ with
    // d = √diag X, so one of |K||X| is at most (|K|d)ᵢdⱼ, and a product of length n errs by at most n units of that.
    private static double[] FormingErrors(Plant plant, MatrixView gain, double[] diagonal, double decay)
    {
        int n = plant.States, now = diagonal.Length - n;
        double[] root = Vectors.Of(diagonal.Length, i => Math.Sqrt(diagonal[i])), d = root[now..];
        double[] inputs = Vectors.AbsoluteProduct(gain, d);
        double[] moved = Vectors.Sum(Vectors.AbsoluteProduct(plant.A, d), Vectors.AbsoluteProduct(plant.B, inputs));

        // The norm of a block row's error, once the matrix is scaled to a unit diagonal.
        double Error(double[] sizes, int first) => 2 * (n + plant.Agents + 2) * Rounding.Unit * Math.Sqrt(diagonal.Length)
            * (1 + Spans.Norm(Vectors.Of(sizes.Length, i => sizes[i] / root[first + i])) / decay);

        // An error e between two blocks is covered by √e in one and e√e in the other. The block of S has the room to spare.
        double sector = now > n ? Error(inputs, n) : 0;
        double share = Error(moved, now) + sector * Math.Sqrt(sector) + Rounding.OfFactoring(diagonal.Length);
        return Vectors.Of(diagonal.Length, i => diagonal[i] * (share + (i >= n && i < now ? Math.Sqrt(sector) : 0)));
    }

    // [X Zₙᵀ; Zₙ ρₙ²] ≻ 0 for each agent, by its Schur complement, and X ≻ ηI.
    private static string? RegionFlaw(CholeskyFactor region, ControllerDesign design)
    {
        double[] reach = Vectors.SquaredColumnNorms(Dense.SolveLower(region.Lower, design.Z!.T()));
        for (int n = 0; n < reach.Length; n++)
        {
            if (!(reach[n] * (1 + Rounding.OfFactoring(region.Lower.Rows)) < design.Rho![n] * design.Rho[n]))
                return $"The budget inequality of Theorem 2 does not hold for agent number {n + 1}: " +
                    "the region reaches past its rho.";
        }
        return Rounding.IsDefinite(Matrices.Shifted(design.X!, -design.Eta!.Value))
            ? null
            : "eta exceeds the least eigenvalue of X.";
    }
}
