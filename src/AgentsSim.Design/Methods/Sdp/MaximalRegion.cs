namespace AgentsSim.Design.Methods;

/// <summary>
/// X and Z that use up the budget, with η the least eigenvalue of X. The decay holds to the solver's tolerance if the
/// status is optimal; an inaccurate solution may be usable too. X and Z are null if there is nothing to try.
/// </summary>
internal sealed record RegionSolution(SdpStatus Status, Matrix<double>? X, Matrix<double>? Z, double Eta, int Iterations);

/// <summary>
/// Theorem 2 with maximal η. Once Y and S are eliminated, it asks for X ⪰ ηI, [λ²X, *; AX − BZ, X] ⪰ 0 and ZₙX⁻¹Zₙᵀ ≤ ρₙ².
/// A bound U ⪰ ZX⁻¹Zᵀ merges these N + 2 inequalities into three, in the one unknown P = [X, Zᵀ; Z, U]:
/// <code>P ⪰ 0,   λ²X ⪰ [A, −B] P [A, −B]ᵀ,   X ⪰ ηI,   Uₙₙ ≤ ρₙ²</code>
/// They are homogeneous but for the last, so the solver fixes η = 1 and minimizes the budget that this takes.
/// </summary>
internal static class MaximalRegion
{
    private static readonly SdpSettings Settings = new() { OptimalityTolerance = 1e-4, Leniency = 30, LeastObjective = 0 };

    public static RegionSolution Solve(
        Matrix<double> a, Matrix<double> b, double[] rho, double decay,
        IProgress<ProgressReport>? progress = null, CancellationToken cancel = default)
    {
        var modes = new SlowModes(a, b, decay);
        int states = modes.B.Rows, inputs = modes.B.Columns;

        // Inputs are measured in the units in which all budgets are equal and B is of size 1.
        double[] units = [.. rho];
        Spans.Scale(units, 1 / Spans.Largest(Dense.ScaleRows(rho, modes.B.T).Data));
        MatrixView step = MatrixView.Zeros(states, states + inputs);
        modes.A.CopyTo(step.ColumnRange(0, states));
        Dense.ScaleRows(Array.ConvertAll(units, unit => -unit), modes.B.T).T.CopyTo(step.ColumnRange(states, inputs));

        var problem = new LmiProblem();
        Affine p = problem.Symmetric(states + inputs), budget = problem.Scalar();
        Affine x = p.Block(0, states, 0, states), z = p.Block(states, inputs, 0, states);
        Affine u = p.Block(states, inputs, states, inputs);
        problem.RequireSemidefinite(p);
        problem.RequireSemidefinite(decay * decay * x - step.AsMatrix() * p * step.T.ToMatrix());
        problem.RequireSemidefinite(x - MatrixView.Identity(states).AsMatrix());
        problem.RequireNonnegativeDiagonal(budget.Times(MatrixView.Identity(inputs).AsMatrix()) - u);
        SdpSolution solution = SdpSolver.Solve(problem.Minimize(budget), Settings, progress, cancel);

        Matrix<double> shape = x.At(solution.X);
        if (solution.HasPoint
            && CholeskyFactor.Of(shape)?.Solve(Dense.ScaleRows(units, z.At(solution.X)).T) is { } gainTransposed
            && FillBudget(new(shape, gainTransposed.T()), rho) is { } filled
            && modes.Extend(filled) is { } whole)
        {
            Matrix<double> sector = Dense.Multiply(whole.Gain, whole.X);
            return new(solution.Status, whole.X.AsMatrix(), sector, Spectrum.Least(whole.X), solution.Iterations);
        }
        SdpStatus failure = solution.Status == SdpStatus.Optimal ? SdpStatus.Inaccurate : solution.Status;
        return new(failure, null, null, 0, solution.Iterations);
    }

    /// <summary>Scales X until the first agent's budget is used up.</summary>
    private static Ellipsoid? FillBudget(Ellipsoid region, double[] rho)
    {
        MatrixView reach = Dense.Times(Dense.Times(region.Gain, region.X), region.Gain.T), x = region.X.Copy();
        double share = 0;
        for (int n = 0; n < rho.Length; n++)
            share = Math.Max(share, reach[n, n] / (rho[n] * rho[n]));
        Spans.Scale(x.Data, 1 / share);
        return double.IsNormal(share) ? region with { X = x } : null;
    }
}
