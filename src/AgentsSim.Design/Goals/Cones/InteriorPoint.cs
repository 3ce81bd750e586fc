namespace AgentsSim.Design.Goals;

internal enum ConeStatus { Solved, Infeasible, Unbounded }

/// <summary>
/// A point, with a multiplier for each constraint. If the program is infeasible, the multipliers weigh the constraints that
/// contradict each other. <c>Solved</c> is the search's best try, which its caller must check.
/// </summary>
internal sealed record ConeSolution(ConeStatus Status, double[] Point, double[] Multipliers);

/// <summary>
/// Solves a <see cref="ConeProgram"/> by predictor and corrector steps on its homogeneous embedding, whose iterates tend to a
/// solution, or to a proof that there is none. A step costs one Cholesky factor of the size of the variables.
/// </summary>
internal sealed class InteriorPoint
{
    private const int MostSteps = 100;
    private const double Accuracy = 1e-10;
    private const double ProofAccuracy = 1e-8;
    private const double ShareOfLongestStep = 0.99;
    private const double Ridge = 1e-11;
    private const int Refinements = 2;

    // Once it is this accurate, a search that gains nothing in so many steps has met the limit of floating point.
    private const double NearEnough = 1e-6;
    private const int MostIdleSteps = 2;

    private readonly ConeProgram program;
    private readonly Range[] cones;
    private readonly double[] levels;
    private readonly double[] y;
    private readonly double[] s;
    private readonly double[] z;
    private double tau = 1;
    private double kappa = 1;

    private InteriorPoint(ConeProgram program)
    {
        this.program = program;
        cones = [.. Enumerable.Range(0, program.Constraints).Select(program.ConeOf)];
        levels = program.Levels();
        y = new double[program.Variables];
        s = new double[program.Length];
        foreach (Range cone in cones)
            s[cone.Start] = 1;
        z = [.. s];
    }

    public static ConeSolution Solve(ConeProgram program, CancellationToken cancel) => new InteriorPoint(program).Run(cancel);

    private ConeSolution Run(CancellationToken cancel)
    {
        ConeSolution best = Current(ConeStatus.Solved);
        double leastError = double.PositiveInfinity;
        int idle = 0;
        for (int step = 0; step < MostSteps && leastError > Accuracy && idle < MostIdleSteps; step++)
        {
            cancel.ThrowIfCancellationRequested();
            Residuals residuals = Measure();
            if (residuals.Proves is { } status)
                return Current(status);
            if (residuals.Error < leastError)
            {
                best = Current(ConeStatus.Solved);
                leastError = residuals.Error;
                idle = 0;
            }
            else if (leastError < NearEnough)
            {
                idle++;
            }
            if (leastError > Accuracy && !TryStep(residuals, cancel))
                break;
        }
        return best;
    }

    private ConeSolution Current(ConeStatus status) =>
        new(status, Vectors.Scaled(y, 1 / tau), Array.ConvertAll(cones, cone => z[cone.Start] / tau));

    private Residuals Measure()
    {
        double[] curved = Dense.Multiply(program.Curvature, y);
        double[] charged = program.TransposedTimes(z);
        double[] used = Vectors.Sum(program.Times(y), s);
        double[] dual = Spans.Sum(1, Vectors.Sum(curved, charged), tau, program.Cost);
        double[] primal = Spans.Sum(1, used, -tau, levels);
        double cost = Vectors.Dot(program.Cost, y);
        double bound = Vectors.Dot(levels, z);
        double quadratic = Vectors.Dot(y, curved) / tau;

        double primalError = Spans.Largest(primal) / (tau + Spans.Largest(s));
        double dualError = Spans.Largest(dual) / (tau + Spans.Largest(curved) + Spans.Largest(charged));
        double gapError = Vectors.Dot(s, z) / tau / (tau + Math.Abs(cost) + quadratic);
        ConeStatus? proves = null;
        if (tau < kappa && Spans.Largest(charged) < ProofAccuracy * -bound)
            proves = ConeStatus.Infeasible;
        else if (tau < kappa && Math.Max(Spans.Largest(curved), Spans.Largest(used)) < ProofAccuracy * -cost)
            proves = ConeStatus.Unbounded;
        return new(dual, primal, cost + bound + kappa + quadratic, curved)
        {
            Error = Math.Max(gapError, Math.Max(primalError, dualError)),
            Proves = proves,
        };
    }

    private bool TryStep(Residuals residuals, CancellationToken cancel)
    {
        var scaling = new ConeScaling(cones, s, z);
        double[] weights = scaling.Weights;
        double[] NormalOf(Ball ball, int index)
        {
            int cone = program.Halfspaces.Length + index;
            return Vectors.Scaled(Dense.Multiply(ball.Map.T, scaling.Tilt(cone)), Math.Sqrt(2 * weights[cone]));
        }

        if (program.Factor(weights, [.. program.Balls.Select(NormalOf)], Ridge, cancel) is not { } factor)
            return false;
        var system = new NewtonSystem(program, scaling, factor);
        Pair perTau = system.Solve(Vectors.Scaled(program.Cost, -1), levels);
        double[] squares = scaling.Product(scaling.Lambda, scaling.Lambda);
        Direction predictor = Toward(system, perTau, residuals, share: 1, squares, tau * kappa);

        double centering = Math.Pow(1 - Math.Min(1, 1 / predictor.Steepness), 3);
        double aimedAt = centering * (Vectors.Dot(s, z) + (tau * kappa)) / (cones.Length + 1);
        double[] products = Vectors.Sum(squares, scaling.Product(predictor.ScaledS, predictor.ScaledZ, aimedAt));
        double product = (tau * kappa) + (predictor.Tau * predictor.Kappa) - aimedAt;
        Direction corrector = Toward(system, perTau, residuals, 1 - centering, products, product);

        double length = Math.Min(1, ShareOfLongestStep / corrector.Steepness);
        if (!(length > 0))
            return false;
        Spans.Add(y, length, corrector.Y);
        Spans.Add(s, length, scaling.Times(corrector.ScaledS));
        Spans.Add(z, length, corrector.Z);
        tau += length * corrector.Tau;
        kappa += length * corrector.Kappa;
        return true;
    }

    // The Newton step that removes a share of the residuals, and all of the given products of s with z and of τ with κ.
    private Direction Toward(
        NewtonSystem system, Pair perTau, Residuals residuals, double share, double[] products, double product)
    {
        ConeScaling scaling = system.Scaling;
        double[] scaledSum = scaling.OverLambda(products);
        Pair fixedTau = system.Solve(
            Vectors.Scaled(residuals.Dual, -share), Spans.Sum(-share, residuals.Primal, 1, scaling.Times(scaledSum)));
        double[] slope = Spans.Sum(1, program.Cost, 2 / tau, residuals.Curved);
        double GapOf(Pair step) => Vectors.Dot(slope, step.Y) + Vectors.Dot(levels, step.Z);
        double resistance = (kappa / tau) + (Vectors.Dot(y, residuals.Curved) / (tau * tau)) - GapOf(perTau);
        double tauStep = ((share * residuals.Gap) - (product / tau) + GapOf(fixedTau)) / resistance;
        double kappaStep = -(product + (kappa * tauStep)) / tau;

        double[] zStep = Spans.Sum(1, fixedTau.Z, tauStep, perTau.Z);
        double[] scaledZ = scaling.Times(zStep);
        double[] scaledS = Spans.Sum(-1, scaledSum, -1, scaledZ);
        double ofCones = Math.Max(scaling.Steepness(scaledS), scaling.Steepness(scaledZ));
        double steepness = Math.Max(ofCones, Math.Max(-tauStep / tau, -kappaStep / kappa));
        return new(Spans.Sum(1, fixedTau.Y, tauStep, perTau.Y), zStep, scaledS, scaledZ, tauStep, kappaStep, steepness);
    }

    /// <summary>Of the three equations of the embedding, and Py.</summary>
    private sealed record Residuals(double[] Dual, double[] Primal, double Gap, double[] Curved)
    {
        public double Error { get; init; }

        public ConeStatus? Proves { get; init; }
    }

    private sealed record Pair(double[] Y, double[] Z);

    private sealed record Direction(
        double[] Y, double[] Z, double[] ScaledS, double[] ScaledZ, double Tau, double Kappa, double Steepness);

    private sealed record NewtonSystem(ConeProgram Program, ConeScaling Scaling, CholeskyFactor Factor)
    {
        /// <summary>Solves Py + Aᵀz = <paramref name="dual"/> and Ay − W²z = <paramref name="primal"/>.</summary>
        public Pair Solve(double[] dual, double[] primal)
        {
            double[] y = new double[dual.Length];
            double[] z = Weighted(Vectors.Scaled(primal, -1));
            for (int pass = 0; pass <= Refinements; pass++)
            {
                double[] reached = Vectors.Sum(Dense.Multiply(Program.Curvature, y), Program.TransposedTimes(z));
                double[] change = Factor.Solve(Vectors.Difference(dual, reached));
                Spans.Add(y, 1, change);
                Spans.Add(z, 1, Weighted(Program.Times(change)));
            }
            return new(y, z);
        }

        private double[] Weighted(double[] v) => Scaling.InverseTimes(Scaling.InverseTimes(v));
    }
}
