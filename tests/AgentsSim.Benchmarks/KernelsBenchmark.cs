using System.Diagnostics;
using System.Globalization;
using AgentsSim.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Benchmarks;

/// <summary>
/// <c>kernels [SIZE [PYTHON]]</c> times the dense kernels beside SciPy's, if that Python has it. Best of three.
/// </summary>
internal static class KernelsBenchmark
{
    public static void Run(string[] args)
    {
        int size = int.Parse(args.FirstOrDefault() ?? "3000", CultureInfo.InvariantCulture);
        var random = new Random(1);
        Matrix<double> a = CreateMatrix.Dense(size, size, (_, _) => random.NextDouble() - 0.5), gram = Dense.Gram(a);
        MatrixView lower = CholeskyFactor.Of(gram)!.Lower;
        (string Name, double Cubes, Func<object?> Ours, string Theirs)[] jobs =
        [
            ("multiply", 2, () => Dense.Multiply(a, a), "a @ b"),
            ("Gram", 1, () => Dense.Gram(a), "a.T @ a"),
            ("Cholesky", 1 / 3.0, () => CholeskyFactor.Of(gram), "la.cholesky(gram, lower=True, **unchecked)"),
            ("triangular solve", 1, () => Dense.SolveLower(lower, a), "la.solve_triangular(lower, a, lower=True, **unchecked)"),
            ("LU", 2 / 3.0, () => LuFactor.Of(a), "la.lu_factor(a, **unchecked)"),
            ("QR", 4 / 3.0, () => QrFactor.Of(a), "la.qr(a, mode='raw', **unchecked)"),
            ("least eigenvalue", 4 / 3.0, () => Spectrum.Least(gram), "la.eigvalsh(gram, subset_by_index=[0, 0], **unchecked)"),
        ];
        string script = $"""
            import numpy as np, scipy.linalg as la, timeit
            unchecked = dict(check_finite=False)
            a, b = (np.asfortranarray(np.random.rand({size}, {size}) - 0.5) for _ in range(2))
            gram = np.asfortranarray(a.T @ a); lower = la.cholesky(gram, lower=True)
            for job in [{string.Join(", ", jobs.Select(job => "lambda: " + job.Theirs))}]:
                print(min(timeit.repeat(job, number=1, repeat=3)))
            """;
        string[] theirs = Peer.Run(args.ElementAtOrDefault(1) ?? "python3", "-c", script)?.Output.Split('\n') ?? [];

        Console.WriteLine($"{$"{size} x {size}",-18}  seconds  GFLOP/s  SciPy's seconds  ours / SciPy's");
        foreach ((int index, (string name, double cubes, Func<object?> ours, _)) in jobs.Index())
        {
            double seconds = Enumerable.Range(0, 3).Min(_ => Seconds(ours));
            double? peer = index < theirs.Length - 1 ? double.Parse(theirs[index], CultureInfo.InvariantCulture) : null;
            double rate = cubes * size * size * size / seconds / 1e9;
            Console.WriteLine($"{name,-18}  {seconds,7:g3}  {rate,7:f1}  {peer,15:g3}  {seconds / peer,14:f2}");
        }
    }

    private static double Seconds(Func<object?> job)
    {
        long began = Stopwatch.GetTimestamp();
        job();
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
