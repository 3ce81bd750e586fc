using AgentsSim.Core.Numerics.Sdp;
using AgentsSim.Core.Numerics.Sdp.Sdpa;
using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Sdp;

public class TheoremTests
{
    [Theory]
    [InlineData(1, 0, 0.9)]
    [InlineData(3, 0.5, 0.9)]
    [InlineData(3, 0.9, 0.9)]
    [InlineData(3, 1.5, 0.9)]
    [InlineData(4, 0.8, 0.3)]
    [InlineData(2, 0.8, 0.99)]
    public void The_reduced_Theorem_2_is_feasible_and_reaches_the_optimum_of_the_papers(int agents, double radius, double decay)
    {
        KnownGame game = KnownGame.Random(agents, radius);
        double[] rho = [.. Enumerable.Range(2, agents).Select(n => (double)n)];
        RegionSolution region = MaximalRegion.Solve(game.A, game.B, rho, decay);
        Matrix<double> gain = region.Z * region.X.Inverse();

        Assert.Equal(SdpStatus.Optimal, region.Status);
        Assert.InRange(Rate(game.A - game.B * gain, region.X), 0, decay + 1e-6);
        Assert.Equal(1, (gain * region.Z.Transpose()).Diagonal().Select((reach, n) => reach / (rho[n] * rho[n])).Max(), 1e-6);
        Assert.Equal(1, region.X.Evd().EigenValues.Min(value => value.Real) / region.Eta, 1e-6);
        Assert.InRange(region.Eta / -OptimumOfExport(game, rho, decay), 0.995, 1.001);
    }

    [Fact]
    public void One_agent_has_the_eta_of_its_integrator()
    {
        // Only the mode z − x is slow. It moves by u/q a round, and must shrink by a tenth: |z − x| ≤ 10ρ/q.
        KnownGame game = KnownGame.Random(1);
        double radius = 10 * 3 / game.Q[0] / Math.Sqrt(2);
        Assert.InRange(MaximalRegion.Solve(game.A, game.B, [3], 0.9).Eta / (radius * radius), 0.997, 1);
    }

    [Fact]
    public void Without_a_grip_on_a_slow_mode_there_is_no_region()
    {
        KnownGame game = KnownGame.Random(2, radius: 0.5);
        Matrix<double> b = game.B;
        b[1, 1] = 0;
        RegionSolution region = MaximalRegion.Solve(game.A, b, [1, 1], 0.9);
        Assert.Equal((SdpStatus.PrimalInfeasible, null), (region.Status, region.X));
    }

    [Theory]
    [InlineData(0.8, 0.9)]
    [InlineData(3, 0.2)]
    public void The_reduced_Theorem_1_is_feasible_and_reaches_the_optimum_of_the_papers(double radius, double decay)
    {
        KnownGame game = KnownGame.Random(4, radius);
        GainSolution solution = StabilizingGain.Solve(game.A, game.B, decay);
        Assert.Equal(SdpStatus.Optimal, solution.Status);
        Assert.InRange(Rate(game.A + game.B * solution.K, solution.X), 0, decay + 1e-6);
        Assert.Equal(1, solution.X.Trace() / OptimumOfExport(game, null, decay), 1e-5);
    }

    private static double Rate(Matrix<double> loop, Matrix<double> x) =>
        x.Cholesky().Factor.Solve(loop * x.Cholesky().Factor).L2Norm();

    private static double OptimumOfExport(KnownGame game, double[] rho, double decay)
    {
        using var file = new MemoryStream();
        PaperLmis.Write(file, game.A, game.B, rho, decay);
        using var text = new StreamReader(new MemoryStream(file.ToArray()));
        SdpProblem problem = SdpaReader.Read(text, "export", Assert.Fail);
        SdpSolution solution = SdpSolver.Solve(problem, new() { OptimalityTolerance = 1e-6 });
        Assert.Equal(SdpStatus.Optimal, solution.Status);
        return solution.Objective;
    }
}
