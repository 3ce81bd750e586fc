namespace AgentsSim.Design.Methods;

/// <summary>
/// X and K with λ²X ⪰ (A + BK) X (A + BK)ᵀ, to the solver's tolerance. They are null if there is nothing to try.
/// </summary>
internal sealed record GainSolution(SdpStatus Status, Matrix<double>? X, Matrix<double>? K, int Iterations);

/// <summary>
/// Theorem 1 as an SDP: the X ⪰ I of least trace for which some Y gives [λ²X, *; AX + BY, X] ⪰ 0. Such a Y exists exactly
/// when λ²X ⪰ AXAᵀ in the directions that B does not reach, so only X is solved for, and K follows by least squares.
/// </summary>
internal static class StabilizingGain
{
    /// <summary>B must have full column rank, and fewer columns than rows.</summary>
    public static GainSolution Solve(
        Matrix<double> a, Matrix<double> b, double decay,
        IProgress<ProgressReport>? progress = null, CancellationToken cancel = default)
    {
        int states = a.RowCount, inputs = b.ColumnCount;
        MatrixView axes = MatrixView.Identity(states);
        QrFactor.Of(b, cancel).ApplyQTransposed(axes);
        MatrixView unreached = axes.RowRange(inputs, states - inputs), moved = Dense.Times(unreached, a);

        var problem = new LmiProblem();
        Affine x = problem.Symmetric(states);
        problem.RequireSemidefinite(x - MatrixView.Identity(states).AsMatrix());
        problem.RequireSemidefinite(
            decay * decay * (unreached.ToMatrix() * x * unreached.T.ToMatrix()) - moved.AsMatrix() * x * moved.T.ToMatrix());

        SdpSolution solution = SdpSolver.Solve(problem.Minimize(x), settings: null, progress, cancel);
        Matrix<double> shape = x.At(solution.X);
        if (!solution.HasPoint || CholeskyFactor.Of(shape) is not { } factor)
            return new(solution.Status, null, null, solution.Iterations);
        QrFactor whitened = QrFactor.InPlace(Dense.SolveLower(factor.Lower, b), cancel);
        return new(solution.Status, shape, -whitened.Solve(Dense.SolveLower(factor.Lower, a)), solution.Iterations);
    }
}
