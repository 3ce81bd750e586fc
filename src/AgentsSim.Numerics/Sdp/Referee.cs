using AgentsSim.Numerics.Kernels;
using AgentsSim.Numerics.Sdp.Cones;

namespace AgentsSim.Numerics.Sdp;

/// <summary>Measures each point against the problem's data, keeps the best, and decides when to stop, and as what.</summary>
internal sealed class Referee(double[] cost, Equilibration scales, SdpSettings settings)
{
    // A smaller cost along a ray, relative to the ray's length, could be rounding alone.
    private const double LeastDescent = 1e-11;
    private const double OpenGap = 1e-3;

    // Past this reduction, μ keeps falling only because the whole point shrinks.
    private const double MuReduction = 1e-24;

    private SdpSolution? best;
    private double primalRay = double.PositiveInfinity, dualRay = double.PositiveInfinity;
    private double bestTolerances = double.PositiveInfinity, leastMu = double.PositiveInfinity;
    private int lastProgress;

    public int Iterations { get; private set; } = -1;

    public bool WantsBetterThan(Embedding point, bool stepsAreCostly)
    {
        Iterations++;
        SdpSolution candidate = Measure(point);
        (double primal, double dual, double gap) = candidate.Errors;
        double tolerances = Math.Max(primal / settings.FeasibilityTolerance, Math.Max(dual, gap) / settings.OptimalityTolerance);
        if (best is null || Improves(tolerances, bestTolerances))
            (best, bestTolerances) = (candidate, tolerances);

        // While a large solution unfolds, the errors can rise for dozens of iterations in which μ falls.
        bool unfolding = bestTolerances > settings.Leniency && point.Mu > MuReduction * scales.Primal * scales.Dual;
        if (unfolding && Improves(point.Mu, leastMu))
            leastMu = point.Mu;

        if (Math.Min(primalRay, dualRay) > settings.RayTolerance)
            ConsiderRays(point);

        return bestTolerances > (stepsAreCostly ? Math.Max(1, settings.Leniency / 10) : 1)
            && Math.Min(primalRay, dualRay) > settings.RayTolerance
            && Iterations < Math.Min(settings.MostIterations, lastProgress + settings.Patience);
    }

    /// <summary>Notes how nearly x proves the dual infeasible.</summary>
    public void ConsiderRay(ConeProduct cones, double[] x)
    {
        double descent = -Spans.Dot(cost, x) / scales.Dual;
        if (!(descent > LeastDescent * scales.PrimalNorm(x)))
            return;
        double miss = cones.Violation(x, 0) / descent;
        if (Improves(miss, primalRay))
            primalRay = miss;
    }

    public SdpSolution Verdict()
    {
        SdpStatus status = bestTolerances <= settings.Leniency ? SdpStatus.Optimal
            : Math.Min(primalRay, dualRay) > settings.ReducedRayTolerance ? SdpStatus.Inaccurate
            : dualRay <= primalRay ? SdpStatus.PrimalInfeasible
            : SdpStatus.DualInfeasible;
        return best! with { Status = status, Iterations = Iterations };
    }

    private void ConsiderRays(Embedding point)
    {
        // A huge solution looks like a ray for a while. It gives itself away when the two objectives meet after all.
        double dualObjective = point.DualProducts[0];
        if (point.Kappa < OpenGap * Math.Abs(dualObjective))
        {
            primalRay = dualRay = double.PositiveInfinity;
            return;
        }
        double miss = scales.DualNorm(point.DualProducts.AsSpan(1)) * scales.Primal / dualObjective;
        if (dualObjective > 0 && Improves(miss, dualRay))
            dualRay = miss;
        if (point.Kappa > point.Tau * scales.Primal * scales.Dual)
            ConsiderRay(point.Cones, point.X);
    }

    private bool Improves(double error, double record)
    {
        if (error < 0.9 * record)
            lastProgress = Iterations;
        return error < record;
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
}
