using AgentsSim.Core.Numerics.Lmi;
using AgentsSim.Core.Numerics.Sdp;
using AgentsSim.Core.Numerics.Sdp.Sdpa;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Core.Tests.Sdp;

/// <summary>Problems whose answers are known without a solver.</summary>
internal static class Problems
{
    /// <summary>Reads SDPA text in which a bar ends a line.</summary>
    public static SdpProblem Parse(string text, Action<string> warn = null) =>
        SdpaReader.Read(new StringReader(text.Replace('|', '\n')), "p.dat-s", warn ?? Assert.Fail);

    /// <summary>Lovász's number of a cycle of odd length n, which is n cos(π/n) / (1 + cos(π/n)).</summary>
    public static SdpProblem ThetaOfCycle(int n) => new(
        [1, .. new double[n]],
        [new(n, false, [.. Ones(0, n), .. Each(n, i => new(1, i, i, 1)), .. Each(n, i => Edge(i + 2, i, n, 1))])]);

    /// <summary>
    /// The bisection bound of a cycle, −n (1 − cos(2π/n)) / 2. The dual has no interior, since it asks for 1ᵀY1 = 0.
    /// </summary>
    public static SdpProblem BisectionOfCycle(int n) => new(
        [0, .. Enumerable.Repeat(1.0, n)],
        [
            new(n, false,
            [
                .. Each(n, i => new(0, i, i, -0.5)), .. Each(n, i => Edge(0, i, n, 0.25)),
                .. Ones(1, n), .. Each(n, i => new(i + 2, i, i, 1)),
            ]),
        ]);

    /// <summary>Chooses x and a complementary S and Y first, then the F₀ and c for which they are optimal.</summary>
    public static (SdpProblem Problem, double Optimum) Planted(int seed)
    {
        var random = new Random(seed);
        double[] x = Sample.Matrix(random.Next(1, 9), 1, seed).AsColumnMajorArray(), cost = new double[x.Length];
        var blocks = new List<SdpBlock>();
        foreach ((int size, bool diagonal) in new[] { (random.Next(5, 9), false), (random.Next(1, 4), false), (4, true) })
        {
            Matrix<double> axes = diagonal ? Sample.Identity(size) : Sample.Matrix(size, size, seed).QR().Q;
            Matrix<double> On(int parity) =>
                axes * CreateMatrix.DenseDiagonal(size, size, k => k % 2 == parity ? 1.0 + k : 0) * axes.Transpose();
            Matrix<double>[] f = [-On(1), .. x.Select(_ => Sample.Matrix(size, size, random.Next(1_000_000)))];
            for (int i = 1; i < f.Length; i++)
            {
                f[i] = diagonal ? f[i].PointwiseMultiply(axes) : f[i] + f[i].Transpose();
                f[0] += x[i - 1] * f[i];
                cost[i - 1] += (f[i] * On(0)).Trace();
            }
            blocks.Add(new(size, diagonal, f.SelectMany((matrix, i) => matrix.UpperTriangle().EnumerateIndexed()
                .Select(entry => new SdpEntry(i, entry.Item1, entry.Item2, entry.Item3)))));
        }
        return (new(cost, blocks), cost.Zip(x, (c, value) => c * value).Sum());
    }

    /// <summary>The same problem with each variable and each row in units of up to 10^±<paramref name="decades"/>.</summary>
    public static SdpProblem InOddUnits(SdpProblem problem, double decades, int seed)
    {
        var random = new Random(seed);
        double[] Units(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => Math.Pow(10, decades * (2 * random.NextDouble() - 1)))];
        double[] variables = [1, .. Units(problem.Cost.Length)];
        SdpBlock Rescaled(SdpBlock block, double[] rows) => new(block.Size, block.IsDiagonal, block.Entries.Select(
            entry => entry with { Value = entry.Value * variables[entry.Matrix] * rows[entry.Row] * rows[entry.Column] }));
        return new(
            [.. problem.Cost.Select((cost, i) => cost * variables[i + 1])],
            [.. problem.Blocks.Select(block => Rescaled(block, Units(block.Size)))]);
    }

    /// <summary>The least trace of an X with X ⪰ AXAᵀ + I, which the solution of Lyapunov's equation has.</summary>
    public static (SdpProblem Problem, Affine X) Lyapunov(Matrix<double> a)
    {
        var problem = new LmiProblem();
        Affine x = problem.Symmetric(a.RowCount);
        problem.RequireSemidefinite(x - a * x * a.Transpose() - Sample.Identity(a.RowCount));
        return (problem.Minimize(x), x);
    }

    private static IEnumerable<SdpEntry> Each(int n, Func<int, SdpEntry> entry) => Enumerable.Range(0, n).Select(entry);

    private static IEnumerable<SdpEntry> Ones(int matrix, int n) =>
        Enumerable.Range(0, n).SelectMany(j => Each(j + 1, i => new(matrix, i, j, 1)));

    private static SdpEntry Edge(int matrix, int i, int n, double value) =>
        i + 1 < n ? new(matrix, i, i + 1, value) : new(matrix, 0, i, value);
}
