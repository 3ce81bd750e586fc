using System.Diagnostics;
using System.Text.Json;

namespace AgentsSim.Benchmarks;

/// <summary>
/// Whole runs of the tool, report included, with an event in every round; and the size of a large game's events. The argument is
/// the smaller number of rounds.
/// </summary>
internal static class EventsBenchmark
{
    private const int LargeGame = 20_000;
    private const int LargeGameEvents = 1000;

    private static readonly object Dense = new { target = 5, budget = 50 };
    private static readonly object Diagonal = new { target = 5, budget = 50, design = new { method = "diagonal" } };

    public static void Run(string[] args)
    {
        int rounds = args is [string given, ..] ? int.Parse(given, provider: null) : 1000;
        Console.WriteLine($"{"Five agents, in every round",-44} {rounds,8} {10 * rounds,8} rounds");
        Compare("a shift in d", rounds, Dense, Shift);
        Compare("a shift in d, diagonal gains", rounds, Diagonal, Shift);
        Compare("a new weight", rounds, Diagonal, Weight);
        Compare("a new target, diagonal gains", rounds, Diagonal, Target);
        Compare("a new target, and a design for it", rounds, new { target = 5 }, Target);
        Console.WriteLine($"\n{LargeGame} agents, {LargeGameEvents} rounds");
        MeasureSize("one event", Events(1, _ => Shift(LargeGameEvents - 1)));
        MeasureSize("a shift in d in each", Events(LargeGameEvents, Shift));
        MeasureSize("a new target in each", Events(LargeGameEvents, Target));
    }

    private static double Wave(int round) => 0.1 * Math.Sin(round / 10.0);

    private static object Shift(int round) => new { round, add = new { d = 0.0001 } };

    private static object Weight(int round) => new { round, links = new[] { new object[] { "1", "2", 1 + Wave(round) } } };

    private static object Target(int round) => new { round, target = 5 + Wave(round) };

    private static object[] Events(int rounds, Func<int, object> eventIn) => [.. Enumerable.Range(0, rounds).Select(eventIn)];

    private static void Compare(string name, int rounds, object regulator, Func<int, object> eventIn)
    {
        double SecondsFor(int count)
        {
            using var game = new Sample(agents: 5, count, regulator, Events(count, eventIn));
            return game.Tool("run", "--out", "run").Seconds;
        }
        double few = SecondsFor(rounds);
        double many = SecondsFor(10 * rounds);
        Console.WriteLine($"  {name,-42} {few,6:F2} s {many,6:F2} s  {many / few:F1} times as long");
    }

    private static void MeasureSize(string name, object[] events)
    {
        using var game = new Sample(LargeGame, LargeGameEvents, Diagonal, events);
        Cost run = game.Tool("run", "--out", "run");
        game.Tool("split", "--nodes", "2", "--out", "split");
        Console.WriteLine(
            $"  {name,-22} {run.Seconds,6:F2} s {run.PeakBytes >> 20,5} MB in memory " +
            $"{game.BytesOf("run", "scenario.resolved.*") >> 10,6} kB resolved {game.BytesOf("split", "*.json") >> 10,6} kB split");
    }

    private sealed record Cost(double Seconds, long PeakBytes);

    /// <summary>A scenario in a folder of its own.</summary>
    private sealed class Sample : IDisposable
    {
        private const string FileName = "game.json";

        private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("agentssim-benchmark-");

        public Sample(int agents, int rounds, object regulator, object[] events)
        {
            var game = new { q = 1, w = -0.2, d = 6, network = new { generate = "ring", agents } };
            var scenario = new { game, regulator, events, steer = new { rounds = rounds + 100 }, record = "summary" };
            File.WriteAllText(Path.Combine(folder.FullName, FileName), JsonSerializer.Serialize(scenario));
        }

        public long BytesOf(string subfolder, string pattern) =>
            new DirectoryInfo(Path.Combine(folder.FullName, subfolder)).EnumerateFiles(pattern).Sum(file => file.Length);

        public Cost Tool(string command, params string[] options)
        {
            string tool = Path.Combine(AppContext.BaseDirectory, "agentssim.dll");
            var start = new ProcessStartInfo("dotnet", [tool, command, FileName, .. options])
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            var clock = Stopwatch.StartNew();
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            process.BeginOutputReadLine();
            long peak = 0;
            while (!process.WaitForExit(TimeSpan.FromMilliseconds(20)))
                peak = Math.Max(peak, ToolRun.PeakOf(process));
            // 1 is a run that did not converge.
            if (process.ExitCode > 1)
                throw new InvalidOperationException(errors.Result);
            return new(clock.Elapsed.TotalSeconds, peak);
        }

        public void Dispose() => folder.Delete(recursive: true);
    }
}
