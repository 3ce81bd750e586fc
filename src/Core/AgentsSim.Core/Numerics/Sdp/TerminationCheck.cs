namespace AgentsSim.Core.Numerics.Sdp;

/// <summary>Measures each point against the problem's data, keeps the best, and decides when to stop, and as what.</summary>
internal sealed class TerminationCheck(double[] cost, Equilibration scales, SdpSettings settings)
{
    // A smaller fall of the cost along a ray, relative to the ray's length, could be rounding alone.
    private const double LeastDescent = 1e-11;

    // Objectives that differ by less than this share have met.
    private const double OpenGap = 1e-3;

    // Past this reduction, μ keeps falling only because the whole point shrinks.
    private const double MuReduction = 1e-24;
    private const double None = double.PositiveInfinity;

    private SdpSolution? best;
    private double bestTolerances = None, leastMu = None;

    // By how much the best x and the best Y so far miss being a ray.
    private double xRayMiss = None, yRayMiss = None;
    private int lastProgress;

    public int Iterations { get; private set; } = -1;

    private double RayMiss => Math.Min(xRayMiss, yRayMiss);

    public bool WantsBetterThan(Embedding point, bool stepsAreCostly)
    {
        Iterations++;
        SdpSolution candidate = Measure(point);
        (double primal, double dual, double gap) = candidate.Errors;
        double tolerances = Math.Max(primal / settings.FeasibilityTolerance, Math.Max(dual, gap) / settings.OptimalityTolerance);
        if (Improves(tolerances, ref bestTolerances) || best is null)
            best = candidate;

        // While a large solution unfolds, the errors can rise for dozens of iterations in which μ falls.
        if (bestTolerances > settings.Leniency && point.Mu > MuReduction * scales.Primal * scales.Dual)
            Improves(point.Mu, ref leastMu);
        if (RayMiss > settings.RayTolerance)
            ConsiderRays(point);

        return bestTolerances > (stepsAreCostly ? Math.Max(1, settings.Leniency / 10) : 1)
            && RayMiss > settings.RayTolerance
            && Iterations < Math.Min(settings.MostIterations, lastProgress + settings.Patience);
    }

    /// <summary>Takes a ray that no iteration would improve, if it is good enough.</summary>
    public void ConsiderFinalRay(ConeProduct cones, double[] x)
    {
        if (MissAsRay(cones, x) <= settings.ReducedRayTolerance)
            xRayMiss = 0;
    }

    public SdpSolution Verdict()
    {
        SdpStatus status = RayMiss > settings.RayTolerance && bestTolerances <= settings.Leniency ? SdpStatus.Optimal
            : RayMiss > settings.ReducedRayTolerance ? SdpStatus.Inaccurate
            : yRayMiss <= xRayMiss ? SdpStatus.PrimalInfeasible
            : SdpStatus.DualInfeasible;
        return best! with { Status = status, Iterations = Iterations };
    }

    private SdpSolution Measure(Embedding point)
    {
        double tau = point.Tau;
        double[] x = [.. point.X];
        Spans.Scale(x, 1 / tau);
        double objective = Spans.Dot(cost, x), dualObjective = point.DualProducts[0] / tau;
        double gap = Spans.Dot(point.Lambda, point.Lambda)
            + Math.Abs(Spans.Dot(point.Lambda, point.PrimalResidual))
            + Math.Abs(Spans.Dot(point.X, point.DualResidual));

        double least = Math.Min(settings.LeastObjective, scales.Primal * scales.Dual);
        double size = Math.Max(Math.Min(Math.Abs(objective), Math.Abs(dualObjective)), least);
        var errors = new SdpErrors(
            Primal: point.Cones.Violation(x, -1) / scales.Primal,
            Dual: scales.DualNorm(point.DualResidual) / tau / scales.Dual,
            Gap: Math.Max(gap / tau / tau, Math.Abs(objective - dualObjective)) / size);
        return new(SdpStatus.Inaccurate, x, objective, dualObjective, errors);
    }

    private void ConsiderRays(Embedding point)
    {
        // A huge solution looks like a ray for a while. It gives itself away when the two objectives meet after all.
        double dualObjective = point.DualProducts[0];
        if (point.Kappa < OpenGap * Math.Abs(dualObjective))
        {
            xRayMiss = yRayMiss = None;
            return;
        }
        if (dualObjective > 0)
            Improves(scales.DualNorm(point.DualProducts.AsSpan(1)) * scales.Primal / dualObjective, ref yRayMiss);
        if (point.Kappa > point.Tau * scales.Primal * scales.Dual)
            Improves(MissAsRay(point.Cones, point.X), ref xRayMiss);
    }

    private double MissAsRay(ConeProduct cones, double[] x)
    {
        double descent = -Spans.Dot(cost, x) / scales.Dual;
        return descent > LeastDescent * scales.PrimalNorm(x) ? cones.Violation(x, 0) / descent : None;
    }

    private bool Improves(double error, ref double record)
    {
        if (!(error < record))
            return false;
        if (error < 0.9 * record)
            lastProgress = Iterations;
        record = error;
        return true;
    }
}
