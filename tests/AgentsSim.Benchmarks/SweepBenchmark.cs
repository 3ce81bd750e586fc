using System.Diagnostics;
using System.Globalization;
using AgentsSim.Cli;
using AgentsSim.Cli.Running;
using AgentsSim.Hosting.Sweeps;
using AgentsSim.Scenarios;

namespace AgentsSim.Benchmarks;

/// <summary>
/// A sweep of the built-in five-firm case over ten cells, report included, and then one ten times as long in the same
/// process, to compare their peak memory. Arguments: [RUNS].
/// </summary>
internal static class SweepBenchmark
{
    public static async Task Run(string[] args)
    {
        int runs = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 1000;
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("agentssim-benchmark-");
        foreach (int count in new[] { runs, 10 * runs })
        {
            long began = Stopwatch.GetTimestamp();
            var plan = SweepPlanner.Plan(
                ScenarioSource.Default, [], [VaryOption.Parse("timing.neighbor_delay=0,1"),
                    VaryOption.Parse("timing.activation=0.6,0.7,0.8,0.9,1")], count / 10);
            await new SweepSession(new Terminal(json: false)).RunAsync(
                plan, scratch.FullName, force: true, CancellationToken.None);
            Console.WriteLine($"{plan.Runs} runs: {Stopwatch.GetElapsedTime(began).TotalSeconds:F1} s, " +
                $"peak memory {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB\n");
        }
        scratch.Delete(recursive: true);
    }
}
