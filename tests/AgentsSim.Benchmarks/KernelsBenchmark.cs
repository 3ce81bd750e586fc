using System.Globalization;
using System.Reflection;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Mathematics;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace AgentsSim.Benchmarks;

/// <summary>
/// <c>kernels [SIZE [PYTHON]]</c> times the dense kernels, each followed by SciPy's if that Python has it. Both get the median
/// of seven calls, after one to warm up.
/// </summary>
internal static class KernelsBenchmark
{
    private const int Calls = 7;

    public static void Run(string[] args)
    {
        int size = Kernels.ChosenSize = int.Parse(args.FirstOrDefault() ?? "3000", CultureInfo.InvariantCulture);
        Console.WriteLine($"{$"{size} x {size}",-16}  seconds  deviation  GFLOP/s  SciPy's seconds  ours / SciPy's");
        foreach (MethodInfo kernel in typeof(Kernels).GetMethods().Where(method => method.IsDefined(typeof(SciPyAttribute))))
        {
            SciPyAttribute job = kernel.GetCustomAttribute<SciPyAttribute>();
            Statistics nanoseconds = Ours(kernel);
            double seconds = nanoseconds.Median / 1e9, rate = job.Cubes * size * size * size / nanoseconds.Median;
            double? peer = Theirs(args.ElementAtOrDefault(1) ?? "python3", job.Expression, size);
            Console.WriteLine(
                $"{kernel.Name,-16}  {seconds,7:g3}  {nanoseconds.StandardDeviation / 1e9,9:g2}  {rate,7:f1}  " +
                $"{peer,15:g3}  {seconds / peer,14:f2}");
        }
    }

    private static Statistics Ours(MethodInfo kernel)
    {
        DirectoryInfo artifacts = Directory.CreateTempSubdirectory();
        var log = new AccumulationLogger();
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.DontLogOutput).WithStrategy(RunStrategy.Monitoring)
            .WithWarmupCount(1).WithIterationCount(Calls);
        ManualConfig config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(log).WithArtifactsPath(artifacts.FullName)
            .AddFilter(new NameFilter(name => name == kernel.Name));
        Statistics statistics = BenchmarkRunner.Run<Kernels>(config).Reports.SingleOrDefault()?.ResultStatistics;
        artifacts.Delete(recursive: true);
        return statistics ?? throw new InvalidOperationException($"{kernel.Name} was not timed:\n{log.GetLog()}");
    }

    private static double? Theirs(string python, string expression, int size) => Peer.Seconds(python, $"""
        import numpy as np, scipy.linalg as la, timeit
        unchecked = dict(check_finite=False)
        a, b = (np.asfortranarray(np.random.rand({size}, {size}) - 0.5) for _ in range(2))
        gram = np.asfortranarray(a.T @ a); lower = la.cholesky(gram, lower=True)
        print(np.median(timeit.repeat(lambda: {expression}, number=1, repeat={Calls + 1})[1:]))
        """);
}
