using System.Text;
using AgentsSim.Core.Numerics.Sdp.Sdpa;

namespace AgentsSim.Design.Methods;

/// <summary>
/// The paper's inequalities with nothing eliminated, for other solvers. Θ is reduced to X and Y, as everywhere.
/// </summary>
internal static class PaperLmis
{
    /// <summary>
    /// Under a budget, the file of this many agents has 14,000 variables, close to what <c>agentssim sdp</c> reads.
    /// </summary>
    public const int MostAgents = 48;

    /// <summary>How the first comment of every export begins.</summary>
    public const string Source = "Chen and Monshizadeh, arXiv 2409.11069, Theorem";

    /// <summary>Writes Theorem 2 in SDPA's sparse format, or Theorem 1 if <paramref name="rho"/> is null.</summary>
    public static void Write(Stream file, Matrix<double> a, Matrix<double> b, double[]? rho, double decay)
    {
        using var text = new StreamWriter(file, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), leaveOpen: true);
        string source = FormattableString.Invariant(
            $"{Source} {(rho is null ? 1 : 2)}: {b.ColumnCount} agents, decay {decay}.");
        if (rho is null)
        {
            SdpaWriter.Write(text, Theorem1(a, b, decay), source, "Minimizes the trace of X over X >= I.",
                "Variables, each by rows: the upper triangle of X, then Y = K X.");
        }
        else
        {
            SdpaWriter.Write(text, Theorem2(a, b, rho, decay), source, "Maximizes eta over X >= eta I, so the optimum is -eta.",
                "Variables, each by rows: the upper triangle of X, Y = K X, Z, the diagonal of S, eta.");
        }
    }

    private static SdpProblem Theorem1(Matrix<double> a, Matrix<double> b, double decay)
    {
        var problem = new LmiProblem();
        Affine x = problem.Symmetric(a.RowCount), y = problem.Full(b.ColumnCount, a.RowCount);
        problem.RequireSemidefinite(Affine.FromLowerBlocks([decay * decay * x], [a * x + b * y, x]));
        problem.RequireSemidefinite(x - MatrixView.Identity(a.RowCount).AsMatrix());
        return problem.Minimize(x);
    }

    private static SdpProblem Theorem2(Matrix<double> a, Matrix<double> b, double[] rho, double decay)
    {
        int states = a.RowCount, inputs = b.ColumnCount;
        var problem = new LmiProblem();
        Affine x = problem.Symmetric(states), y = problem.Full(inputs, states), z = problem.Full(inputs, states);
        Affine s = problem.Diagonal(inputs), eta = problem.Scalar();
        problem.RequireSemidefinite(Affine.FromLowerBlocks([decay * decay * x], [y + z, 2 * s], [a * x + b * y, b * s, x]));
        for (int n = 0; n < inputs; n++)
        {
            Affine limit = CreateMatrix.Dense(1, 1, rho[n] * rho[n]);
            problem.RequireSemidefinite(Affine.FromLowerBlocks([x], [z.Block(n, 1, 0, states), limit]));
        }
        problem.RequireSemidefinite(x - eta.Times(MatrixView.Identity(states).AsMatrix()));
        return problem.Minimize(-eta);
    }
}
