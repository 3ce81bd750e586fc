namespace AgentsSim.Design.Methods;

/// <summary>
/// The equations of the search for a region, for a large game. The integrator's modes s = Fx + z all have one rate, so their
/// part has a closed form. That leaves equations of size N in place of 2N, at an eighth of the cost.
/// </summary>
internal static class CascadeEquations
{
    public static bool Suit(Plant plant, Disturbance? disturbance) =>
        plant is { IsCascade: true, Agents: > SizeLimits.MostAgentsWithoutShortcuts } && disturbance is null;

    /// <summary>
    /// A P that satisfies the Riccati inequality of (A/λ, B) for a unit input weight, with little to spare; null if none is
    /// found. Let Π solve the equation of (M/λ, B), G = BBᵀ, W = G⁻¹ + Π and E = G⁻¹M − W. For a state weight on x alone, the
    /// equation's solution is diag(Π, 0) + (λ⁻² − 1)·[W E]ᵀW⁻¹[W E], and F = E⁻¹W.
    /// </summary>
    public static Matrix<double>? Riccati(Plant plant, double epsilon, double decay, CancellationToken cancel)
    {
        int n = plant.Agents;
        double growth = 1 / (decay * decay);
        MatrixView coupling = plant.A.Block(0, n, 0, n), reach = Dense.Gram(plant.B.Block(0, n, 0, n).T);
        MatrixView weight = Matrices.Scaled(StateWeight(coupling, decay), epsilon * growth);
        if (CholeskyFactor.Of(reach)?.Inverse() is not { } effort
            || MatrixEquations.RiccatiCost(Matrices.Scaled(coupling, 1 / decay), reach, weight, cancel) is not { } ofActions)
        {
            return null;
        }
        Matrix<double> w = Matrices.Sum(effort, ofActions), e = Matrices.Sum(Dense.Times(effort, coupling), w, -1);
        if (CholeskyFactor.Of(w) is not { } root || LuFactor.Of(e)?.Solve(w) is not { } f)
            return null;

        MatrixView p = MatrixView.Zeros(2 * n, 2 * n);
        ((MatrixView)Matrices.Sum(ofActions, w, growth - 1)).CopyTo(p.Block(0, n, 0, n));
        Matrices.Scaled(e, growth - 1).T().CopyTo(p.Block(n, n, 0, n));
        MatrixView half = Dense.SolveLower(root.Lower, e);
        Product.AddLower(p.Block(n, n, n, n), growth - 1, half.T, half);

        // A weight ε along s, summed over the rounds, leaves the slack in these directions that the check's margins need.
        if (Orthonormal(f) is not { } s)
            return null;
        Product.AddLower(p, epsilon * growth / (1 - decay * decay), s.T, s);
        Dense.MirrorLower(p);
        return p.AsMatrix();
    }

    /// <summary>
    /// The V = loop·V·loopᵀ + Q, for the closed loop that belongs to <paramref name="p"/>; null if that is not stable. It takes
    /// s to shrink by λ whatever x does, which is true up to terms in ε: close enough for a gradient.
    /// </summary>
    public static Matrix<double>? Lyapunov(MatrixView loop, MatrixView q, MatrixView p, double decay, CancellationToken cancel)
    {
        int n = loop.Rows / 2;
        if (CholeskyFactor.Of(p.Block(n, n, n, n))?.Solve(p.Block(n, n, 0, n)) is not { } f)
            return null;

        // The next x is own·x + driven·s.
        MatrixView own = loop.Block(0, n, 0, n).Copy(), driven = loop.Block(0, n, n, n);
        Dense.MultiplyAdd(own, -1, driven, f);
        if (LuFactor.Of(Matrices.Shifted(Matrices.Scaled(own, -decay), 1)) is not { } lag)
            return null;

        // Block by block, V takes the place of Q.
        MatrixView v = q.Copy();
        Shear(v, f, 1);
        MatrixView xx = v.Block(0, n, 0, n), xs = v.Block(0, n, n, n), ss = v.Block(n, n, n, n);
        ((MatrixView)Matrices.Scaled(ss, 1 / (1 - decay * decay))).CopyTo(ss);
        MatrixView pushed = Dense.Times(driven, ss);
        ((MatrixView)lag.Solve(Matrices.Sum(xs, pushed, decay))).CopyTo(xs);
        xs.T.CopyTo(v.Block(n, n, 0, n));
        Dense.MultiplyAdd(pushed, 2, own, xs);
        Dense.MultiplyAdd(xx, 1, pushed, driven.T);
        Dense.Symmetrize(xx);
        if (MatrixEquations.Lyapunov(own, xx, cancel) is not { } ofActions)
            return null;
        ((MatrixView)ofActions).CopyTo(xx);
        Shear(v, f, -1);
        return v.AsMatrix();
    }

    // Along the modes that decay by themselves z = (I − M)⁻¹x, so this weighs them as the identity on x and z would. The
    // shift keeps it finite where M has a mode near 1, which does not decay by itself.
    private static Matrix<double> StateWeight(MatrixView coupling, double decay)
    {
        Matrix<double> gaps = Matrices.Shifted(Dense.Gram(Matrices.Shifted(coupling, -1).T()), (1 - decay) * (1 - decay));
        return Matrices.Shifted(CholeskyFactor.Of(gaps)?.Inverse() ?? MatrixView.Identity(coupling.Rows).AsMatrix(), 1);
    }

    // Orthonormal rows that span those of [F I].
    private static MatrixView? Orthonormal(MatrixView f)
    {
        int n = f.Rows;
        if (CholeskyFactor.Of(Matrices.Shifted(Dense.Gram(f.T), 1)) is not { } lengths)
            return null;
        MatrixView rows = MatrixView.Zeros(n, 2 * n);
        f.CopyTo(rows.ColumnRange(0, n));
        Matrices.AddToDiagonal(rows.ColumnRange(n, n), Vectors.Of(n, _ => 1));
        return (MatrixView)Dense.SolveLowerInPlace(lengths.Lower, rows);
    }

    // Replaces a symmetric V by JVJᵀ, for J = [I 0; sign·F I].
    private static void Shear(MatrixView v, MatrixView f, double sign)
    {
        int n = f.Rows;
        Dense.MultiplyAdd(v.RowRange(n, n), sign, f, v.RowRange(0, n));
        Product.AddLower(v.Block(n, n, n, n), sign, v.Block(n, n, 0, n), f.T);
        Dense.MirrorLower(v);
    }
}
