namespace AgentsSim.Design.Methods;

/// <summary>Both theorems as SDPs for every game within a noise bound, with Petersen's multiplier as one more unknown.</summary>
internal static class RobustLmis
{
    // A slower decay gives slack to this round's block only, and the next round's may be tight too.
    private const double Strict = 1 - 1e-4;

    private static readonly SdpSettings Settings = new() { OptimalityTolerance = 1e-4, Leniency = 30, LeastObjective = 0 };

    /// <summary>
    /// An X ⪰ <paramref name="aim"/> (or I) that the gain −H contracts: the one that takes the least of the budget, or without
    /// <paramref name="rho"/> the one of least trace. Null if there is none.
    /// </summary>
    public static (Matrix<double> X, Matrix<double> LowGain, double Multiplier)? Solve(
        Plant plant, Disturbance noise, Matrix<double>? aim, double[]? rho, double decay, DesignRequest request)
    {
        static Matrix<double> Identity(int size) => MatrixView.Identity(size).AsMatrix();

        // Inputs are measured in units in which B is of size 1 and, under a budget, all limits are equal.
        double[] units = rho ?? Vectors.Of(plant.Agents, n => 1 / Spans.Largest(((MatrixView)plant.B).Column(n)));
        units = Vectors.Scaled(units, 1 / Spans.Largest(((MatrixView)Matrices.Scaled(plant.B, null, units)).Data));
        Matrix<double> b = Matrices.Scaled(plant.B, null, units), input = Matrices.Scaled(noise.Input, null, units);
        Matrix<double> spread = MatrixView.Zeros(plant.States, plant.States).AsMatrix();
        Matrices.AddToDiagonal(spread, noise.Spread);

        var problem = new LmiProblem();
        Affine both = problem.Symmetric(plant.States + (rho is null ? 0 : plant.Agents));
        Affine x = both.Block(0, plant.States, 0, plant.States);
        Affine z = rho is null
            ? problem.Full(plant.Agents, plant.States)
            : both.Block(plant.States, plant.Agents, 0, plant.States);
        Affine tau = problem.Scalar(), objective = x;
        problem.RequireSemidefinite(Affine.FromLowerBlocks(
            [decay * decay * x],
            [plant.A * x - b * z, Strict * x - tau.Times(spread)],
            [noise.State * x - input * z, null, tau.Times(Identity(input.RowCount))]));
        problem.RequireSemidefinite(x - (aim ?? Identity(plant.States)));
        if (rho is not null)
        {
            objective = problem.Scalar();
            problem.RequireSemidefinite(both);
            problem.RequireNonnegativeDiagonal(
                objective.Times(Identity(plant.Agents)) - both.Block(plant.States, plant.Agents, plant.States, plant.Agents));
        }

        SdpSolution solution = SdpSolver.Solve(problem.Minimize(objective), Settings, request.Progress, request.Cancel);
        if (!solution.HasPoint)
            return null;
        Matrix<double> shape = x.At(solution.X);
        double multiplier = noise.Multiplier * tau.At(solution.X)[0, 0];
        return multiplier > 0 && CholeskyFactor.Of(shape)?.Solve(z.At(solution.X).T()) is { } gain
            ? (shape, Matrices.Scaled(gain.T(), units, null), multiplier)
            : null;
    }
}
