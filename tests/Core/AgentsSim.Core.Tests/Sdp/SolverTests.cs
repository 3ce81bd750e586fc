using AgentsSim.Common;
using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Core.Numerics.Sdp;

namespace AgentsSim.Core.Tests.Sdp;

public class SolverTests
{
    [Theory]
    [InlineData("a linear program", -7, "2|1|-3|-1 -2|0 1 1 1 -4|1 1 1 1 -1|2 1 1 1 -1|0 1 2 2 -3|2 1 2 2 -1|1 1 3 3 1")]
    [InlineData("a largest eigenvalue", 3, "1|1|2|1|0 1 1 1 2|0 1 2 2 2|0 1 1 2 1|1 1 1 1 1|1 1 2 2 1")]
    [InlineData("one feasible point", 1, "1|1|-2|1|0 1 1 1 1|1 1 1 1 1|0 1 2 2 -1|1 1 2 2 -1")]
    [InlineData("an optimum that is not attained", 0, "2|1|2|1 0|0 1 1 2 -1|1 1 1 1 1|2 1 2 2 1")]
    [InlineData("a huge solution", 1e9, "1|1|2|1|0 1 1 2 -1|0 1 2 2 -1e-9|1 1 1 1 1")]
    [InlineData("a huge bound that does not bind", -1, "2|1|-3|-1 0|0 1 1 1 -1|1 1 1 1 -1|0 1 2 2 -1e20|2 1 2 2 -1|2 1 3 3 1")]
    [InlineData("a repeated variable", 2, "2|1|1|1 3|0 1 1 1 2|1 1 1 1 1|2 1 1 1 3")]
    [InlineData("a nearly repeated one", 2,
        "2|1|-2|1 1.00000005|0 1 1 1 1|0 1 2 2 3|1 1 1 1 1|1 1 2 2 1|2 1 1 1 1|2 1 2 2 1.0000001")]
    [InlineData("an unused variable and block", 2, "2|2|1 2|1 0|0 1 1 1 2|1 1 1 1 1")]
    [InlineData("nothing at all", 0, "1|1|2|0|0 1 1 1 0")]
    public void Finds_the_optimum_of(string kind, double optimum, string text) =>
        AssertOptimal(optimum, Problems.Parse(text), kind: kind);

    [Theory]
    [InlineData("PrimalInfeasible", "1|1|-2|1|0 1 1 1 1|1 1 1 1 1|0 1 2 2 -0.999|1 1 2 2 -1")]
    [InlineData("PrimalInfeasible", "1|1|2|0|0 1 1 2 1|1 1 1 1 1|1 1 2 2 -1")]
    [InlineData("PrimalInfeasible", "1|1|2|0|0 1 1 1 1")]
    [InlineData("DualInfeasible", "1|1|2|-1|0 1 1 2 1|1 1 1 1 1|1 1 2 2 1")]
    [InlineData("DualInfeasible", "2|1|1|1 2.9|0 1 1 1 2|1 1 1 1 1|2 1 1 1 3")]
    [InlineData("DualInfeasible", "2|1|1|1 1|0 1 1 1 2|1 1 1 1 1")]
    public void Tells_which_side_is_infeasible(string status, string text) =>
        Assert.Equal(status, SdpSolver.Solve(Problems.Parse(text)).Status.ToString());

    [Theory]
    [InlineData("2|1|3|1 0|0 1 3 3 -1|1 1 1 2 1|1 1 3 3 1|2 1 2 2 1")] // The primal optimum is 0, the dual −1.
    [InlineData("1|1|2|0|0 1 1 2 -1|1 1 1 1 1")] // Infeasible, but nearly feasible as x grows.
    [InlineData("2|1|2|1 0|0 1 1 1 -1|1 1 1 2 1|2 1 2 2 1")] // Unbounded along a parabola, but along no ray.
    public void A_pathological_problem_is_never_called_optimal(string text) =>
        Assert.NotEqual(SdpStatus.Optimal, SdpSolver.Solve(Problems.Parse(text)).Status);

    [Fact]
    public void Planted_optima_are_found_in_any_units_and_a_cut_below_them_is_infeasible()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            (SdpProblem problem, double optimum) = Problems.Planted(seed);
            AssertOptimal(optimum, problem, kind: $"seed {seed}");
            AssertOptimal(optimum, Problems.InOddUnits(problem, decades: 3, seed), tolerance: 1e-5, $"seed {seed}, rescaled");

            SdpEntry[] cut = [new(0, 0, 0, 1 - optimum), .. problem.Cost.Select((cost, i) => new SdpEntry(i + 1, 0, 0, -cost))];
            SdpSolution refused = SdpSolver.Solve(problem with { Blocks = [.. problem.Blocks, new(1, true, cut)] });
            Assert.Equal(SdpStatus.PrimalInfeasible, refused.Status);
        }
    }

    [Fact]
    public void A_large_sparse_block_is_solved() =>
        AssertOptimal(61 * Math.Cos(Math.PI / 61) / (1 + Math.Cos(Math.PI / 61)), Problems.ThetaOfCycle(61));

    [Fact]
    public void A_problem_without_an_interior_is_solved_to_seven_digits() =>
        AssertOptimal(-8 * (1 - Math.Cos(Math.PI / 8)), Problems.BisectionOfCycle(16));

    [Fact]
    public void Too_few_iterations_are_inaccurate_not_optimal()
    {
        SdpSolution solution = SdpSolver.Solve(Problems.ThetaOfCycle(5), new() { MostIterations = 2 });
        Assert.Equal((SdpStatus.Inaccurate, 2), (solution.Status, solution.Iterations));
        Assert.InRange(solution.Errors.Gap, 1e-5, 1e3);
    }

    [Fact]
    public void The_solution_does_not_depend_on_the_number_of_threads()
    {
        SdpProblem problem = Problems.Lyapunov(0.2 * Sample.Matrix(28, 28)).Problem;
        double[] alone = null, shared = null;
        Workers.With(1, () => alone = SdpSolver.Solve(problem).X);
        Workers.With(5, () => shared = SdpSolver.Solve(problem).X);
        Assert.Equal(alone, shared);
    }

    [Fact]
    public void Progress_is_reported_and_cancellation_obeyed_at_the_next_iteration()
    {
        using var source = new CancellationTokenSource();
        var progress = new CancelAtThird(source);
        Assert.Throws<OperationCanceledException>(() => SdpSolver.Solve(Problems.ThetaOfCycle(5), null, progress, source.Token));
        Assert.Equal([0, 1, 2], progress.Seen);
    }

    private static void AssertOptimal(double optimum, SdpProblem problem, double tolerance = 1e-7, string kind = "")
    {
        SdpSolution solution = SdpSolver.Solve(problem);
        bool close = Math.Abs(solution.Objective - optimum) <= tolerance * (1 + Math.Abs(optimum));
        Assert.True(solution.Status == SdpStatus.Optimal && close, $"{kind}: expected {optimum}, got {solution}");
    }

    private sealed class CancelAtThird(CancellationTokenSource source) : IProgress<ProgressReport>
    {
        public List<long> Seen { get; } = [];

        public void Report(ProgressReport value)
        {
            Seen.Add(value.Done);
            if (Seen.Count == 3)
                source.Cancel();
        }
    }
}
