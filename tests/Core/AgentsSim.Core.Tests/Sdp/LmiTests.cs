using AgentsSim.Core.Numerics;
using AgentsSim.Core.Numerics.Lmi;
using AgentsSim.Core.Numerics.Sdp;
using AgentsSim.Core.Numerics.Sdp.Sdpa;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Core.Tests.Sdp;

public class LmiTests
{
    [Fact]
    public void A_Lyapunov_inequality_has_the_same_solution_factored_and_written_out()
    {
        Matrix<double> a = 0.4 * Sample.Matrix(6, 6), expected = MatrixEquations.Lyapunov(a, Sample.Identity(6));
        (SdpProblem problem, Affine x) = Problems.Lyapunov(a);
        using var text = new StringWriter();
        SdpaWriter.Write(text, problem, "a comment");

        Assert.Equal(6 + 2 * 21, problem.Blocks[0].Entries.Length);
        Sample.AssertClose(expected, x.At(SdpSolver.Solve(problem).X), 1e-7);
        Sample.AssertClose(expected, x.At(SdpSolver.Solve(Problems.Parse(text.ToString())).X), 1e-7);
    }

    [Fact]
    public void Blocks_full_unknowns_and_scalars_state_the_least_norm_of_a_residual()
    {
        Matrix<double> a = Sample.Matrix(5, 2), b = Sample.Matrix(5, 3);
        var problem = new LmiProblem();
        Affine x = problem.Full(2, 3), norm = problem.Scalar();
        problem.RequireSemidefinite(
            Affine.FromLowerBlocks([norm.Times(Sample.Identity(3))], [a * x - b, norm.Times(Sample.Identity(5))]));
        Assert.Equal((a * a.QR().Solve(b) - b).L2Norm(), SdpSolver.Solve(problem.Minimize(norm)).Objective, 1e-7);
    }

    [Fact]
    public void Diagonal_inequalities_bind_entry_by_entry()
    {
        Matrix<double> bounds = Sample.Matrix(4, 4);
        var problem = new LmiProblem();
        Affine d = problem.Diagonal(4);
        problem.RequireNonnegativeDiagonal(2 * d - bounds);
        Assert.Equal(bounds.Trace() / 2, SdpSolver.Solve(problem.Minimize(d)).Objective, 1e-7);
    }
}
