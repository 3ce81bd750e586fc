namespace AgentsSim.Core.Numerics.Sdp;

/// <summary>
/// A primal-dual interior-point method: Mehrotra's predictor and corrector, with Nesterov and Todd's scaling, on the
/// homogeneous self-dual embedding. The result does not depend on the number of threads.
/// </summary>
public static class SdpSolver
{
    public static SdpSolution Solve(
        SdpProblem problem, SdpSettings? settings = null,
        IProgress<ProgressReport>? progress = null, CancellationToken cancel = default)
    {
        var point = new Embedding(problem);
        var schur = new SchurMatrix(point.Cones, cancel);
        var system = new NewtonSystem(point.Cones, schur, point.Scales, cancel);
        var termination = new TerminationCheck(problem.Cost, point.Scales, settings ?? new());
        if (schur.FreeDescent(problem.Cost) is { } ray)
            termination.ConsiderFinalRay(point.Cones, ray);

        while (termination.WantsBetterThan(point, system.HasBecomeCostly))
        {
            cancel.ThrowIfCancellationRequested();
            progress?.Report(new("solving the SDP, iteration", termination.Iterations));
            if (!system.Factor())
                break;
            var newton = new Linearization(point, system);

            // The predictor aims straight at μ = 0. The less room it finds, the more the corrector aims at the center.
            Direction predictor = newton.Solve(centering: 0, predictor: null);
            double room = Math.Min(1, point.DistanceToBoundary(predictor));
            Direction corrector = newton.Solve(centering: (1 - room) * (1 - room) * (1 - room), predictor);

            // Stop short of the boundary: by a tenth of the way when the going is hard, by a hundredth when it is easy.
            double step = Math.Min(1, (0.9 + 0.09 * room) * point.DistanceToBoundary(corrector));
            if (!point.Move(step, corrector))
                break;
        }
        return termination.Verdict();
    }
}
