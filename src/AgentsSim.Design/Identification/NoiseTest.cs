namespace AgentsSim.Design.Identification;

/// <summary>
/// An agent whose logged responses miss those of every game by at least <paramref name="Error"/> in some round.
/// </summary>
internal sealed record Contradiction(int Agent, double Error);

/// <summary>Tests a declared noise bound: can any game explain every logged response to within it?</summary>
internal static class NoiseTest
{
    private const int MostSteps = 1000, FewestSteps = 5;

    // Multiply-adds, under a second's worth. A bound that is not refuted by then is close to one that fits.
    private const double Effort = 1e10;

    // Projections only approach a set, so they aim this share inside the bound, and then reach it in a finite number of steps.
    private const double Inside = 0.002;

    public static Contradiction? Refute(CensoredFit censored, double bound, CancellationToken cancel) =>
        Refute(censored.Fit, bound, isCensored: agent => censored.LeftOut[agent].Length > 0, effortShare: 1, cancel);

    /// <summary>
    /// Moves each agent's fit towards one whose residuals lie within the bound, by accelerated projections. Any y that is
    /// orthogonal to the regressors proves that every fit errs by yᵀr/‖y‖₁ somewhere, and the steps yield ever better y.
    /// </summary>
    public static Contradiction? Refute(
        IResiduals fit, double bound, Func<int, bool> isCensored, double effortShare, CancellationToken cancel)
    {
        int[] suspects = [.. Enumerable.Range(0, fit.Agents).Where(agent => fit.Largest[agent] > bound * fit.Weights.Min())];
        if (suspects.Length == 0)
            return null;
        MatrixView basis = fit.Basis();
        MatrixView residuals = MatrixView.Zeros(fit.Rounds, suspects.Length);
        foreach ((int column, int agent) in suspects.Index())
            fit.Residuals.Column(agent).CopyTo(residuals.Column(column));

        // The residuals are themselves such a y, and the one that refutes a bound that is far too small.
        if (Strongest(fit, bound, suspects, residuals) is { } plain)
            return plain;

        MatrixView previous = residuals.Copy();
        double steps = Math.Clamp(effortShare * Effort / (2.0 * basis.Data.Length * suspects.Length), FewestSteps, MostSteps);
        for (int step = 0; step < steps; step++)
        {
            cancel.ThrowIfCancellationRequested();
            MatrixView excess = Excess(fit, (1 - Inside) * bound, suspects, residuals);
            if (Spans.Largest(excess.Data) <= Inside * bound * fit.Weights.Min())
                return null;
            MatrixView explained = Dense.Times(basis.T, Dense.Times(basis, excess));

            // Unlike the residuals, these y are not 0 in the rounds that a fit leaves out, and prove nothing for such an agent.
            MatrixView witnesses = Matrices.Sum(excess, explained, -1);
            foreach ((int column, _) in suspects.Index().Where(each => isCensored(each.Item)))
                witnesses.Column(column).Clear();
            if (Strongest(fit, bound, suspects, witnesses) is { } found)
                return found;
            MatrixView moved = Matrices.Sum(residuals, explained, -1);
            residuals = Matrices.Sum(moved, Matrices.Sum(moved, previous, -1), step / (step + 3.0));
            previous = moved;
        }
        return null;
    }

    private static MatrixView Excess(IResiduals fit, double bound, int[] suspects, MatrixView residuals)
    {
        MatrixView excess = residuals.Copy();
        foreach ((int column, int agent) in suspects.Index())
        {
            Span<double> values = excess.Column(column);
            double rounding = fit.RoundingError(agent);
            for (int k = 0; k < values.Length; k++)
            {
                double allowed = bound * fit.Weights[k] + rounding;
                values[k] -= Math.Clamp(values[k], -allowed, allowed);
            }
        }
        return excess;
    }

    private static Contradiction? Strongest(IResiduals fit, double bound, int[] suspects, MatrixView witnesses)
    {
        Contradiction? strongest = null;
        foreach ((int column, int agent) in suspects.Index())
        {
            ReadOnlySpan<double> y = witnesses.Column(column);
            double size = 0, weighted = 0;
            for (int k = 0; k < y.Length; k++)
                (size, weighted) = (size + Math.Abs(y[k]), weighted + Math.Abs(y[k]) * fit.Weights[k]);
            double error = (Spans.Dot(y, fit.Residuals.Column(agent)) - size * fit.RoundingError(agent)) / weighted;
            if (error > (strongest?.Error ?? bound))
                strongest = new(agent, error);
        }
        return strongest;
    }
}
