namespace AgentsSim.Design.Identification;

/// <summary>
/// The paper's data matrices V₀, Ξ₀ and Ξ₁. With G the pseudo-inverse of [Ξ₀; V₀] and Θ = G[X; Y], the terms of its LMIs
/// are Ξ₀Θ = X, V₀Θ = Y and Ξ₁Θ = AX + BY, where [A B] = Ξ₁G.
/// </summary>
internal static class PaperData
{
    private const int ColumnsAtOnce = 512;

    /// <summary>
    /// Ξ₁G, and what rounding in the log leaves uncertain of it. Null if [Ξ₀; V₀] lacks full row rank. For a fit with own inputs
    /// it is the fitted plant instead, with an uncertainty that holds all of those plants.
    /// </summary>
    public static (Plant Plant, Uncertainty Uncertainty)? Reduce(
        Transition[] transitions, double[] target, ResponseFit fit, CancellationToken cancel)
    {
        int n = target.Length;
        Pair[] pairs = [.. transitions.Zip(transitions.Skip(1), (first, second) => new Pair(first, second))
            .Where(pair => pair.Second.Continues)];

        // A column is the difference of two rounds, and carries the errors of both.
        double[] radii = Vectors.Of(n, agent => 2 * fit.RoundingError(agent) * Math.Sqrt(pairs.Length));
        if (fit.HasOwnInputs)
        {
            // Ξ₁G is no further from the fitted plant than that plant's residuals on these columns, which are differences of
            // its residuals in two rounds. A second radius covers the rounding in computing them.
            double[] wider = Vectors.Of(n, agent => 2 * radii[agent] + 2 * Math.Sqrt(fit.Unexplained[agent]));
            MatrixView? factor =
                FactorBelow(pairs, target, cancel) ?? LeastSquares.IfDetermined(Known(pairs, target).T, cancel)?.Factor;
            return factor is { } below
                ? (Plant.WithIntegrator(fit.Coupling, fit.Response), new(below, wider))
                : null;
        }

        // The lower half of Ξ₁ is the difference of the halves of Ξ₀ by definition, so only the upper half is fitted.
        MatrixView next = MatrixView.Zeros(n, pairs.Length);
        foreach ((int column, Pair pair) in pairs.Index())
            pair.Difference(pair.Second.Next, pair.Second.Actions, next.Column(column));
        if (LeastSquares.IfDetermined(Known(pairs, target).T, cancel) is not { } regression)
            return null;
        Matrix<double> rows = regression.Solve(next.T).T().ToMatrix();
        return (Plant.WithIntegrator(rows.Block(0, n, 0, 2 * n), rows.Block(0, n, 2 * n, n)), new(regression.Factor, radii));
    }

    // D = [Ξ₀; V₀].
    private static MatrixView Known(Pair[] pairs, double[] target) =>
        Known(pairs, target, MatrixView.Zeros(3 * target.Length, pairs.Length));

    private static MatrixView Known(Pair[] pairs, double[] target, MatrixView space)
    {
        int n = target.Length;
        foreach ((int column, Pair pair) in pairs.Index())
        {
            Span<double> known = space.Column(column);
            pair.Difference(pair.First.Next, pair.First.Actions, known[..n]);
            pair.Difference(target, pair.First.Actions, known[n..(2 * n)]);
            pair.Difference(pair.Second.Interventions, pair.First.Interventions, known[(2 * n)..]);
        }
        return space.ColumnRange(0, pairs.Length);
    }

    // An R with RᵀR ⪯ DDᵀ. It allows more plants than D's own factor, and takes half the time. Null if D is ill-conditioned.
    private static MatrixView? FactorBelow(Pair[] pairs, double[] target, CancellationToken cancel)
    {
        int rows = 3 * target.Length;
        MatrixView gram = MatrixView.Zeros(rows, rows), space = MatrixView.Zeros(rows, ColumnsAtOnce);
        foreach (Pair[] some in pairs.Chunk(ColumnsAtOnce))
        {
            cancel.ThrowIfCancellationRequested();
            MatrixView known = Known(some, target, space);
            Product.AddLower(gram, 1, known, known.T);
        }

        // Relative to the diagonal, an entry errs by at most a unit for each column of D.
        return Rounding.FactorBelow(gram, 2.0 * rows * pairs.Length * Rounding.Unit)?.Lower.T;
    }

    /// <summary>Two rounds in a row, which make a column of the data.</summary>
    private sealed record Pair(Transition First, Transition Second)
    {
        public void Difference(double[] a, double[] b, Span<double> weighted)
        {
            a.CopyTo(weighted);
            Spans.Add(weighted, -1, b);
            Spans.Scale(weighted, Math.Min(First.Weight, Second.Weight));
        }
    }
}
