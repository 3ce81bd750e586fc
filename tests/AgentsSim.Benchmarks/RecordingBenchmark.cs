using System.Diagnostics;
using System.Runtime.InteropServices;
using AgentsSim.Core;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Benchmarks;

/// <summary><c>recording [AGENTS] [ROUNDS]</c>: each kind of record, beside writing the same numbers as raw bytes.</summary>
internal static class RecordingBenchmark
{
    public static void Run(string[] args)
    {
        int Argument(int index, int otherwise) => int.TryParse(args.ElementAtOrDefault(index), out int value) ? value : otherwise;
        (int agents, int count) = (Argument(0, 1_000_000), Argument(1, 10));
        double[] Draw(int kind) => [.. Enumerable.Range(0, agents).Select(agent => 10 * new RandomKey(1).Unit(agent, kind))];
        (double[] actions, double[] interventions, double[] target) = (Draw(0), Draw(1), Draw(2));

        Console.WriteLine($"{agents} agents, {count} rounds, forced to disk at the end");
        double raw = Measure("raw bytes", count, peer: null, folder =>
        {
            using FileStream file = File.Create(Path.Combine(folder, "raw"));
            for (int round = 0; round < 2 * count; round++)
                file.Write(MemoryMarshal.AsBytes<double>(round % 2 == 0 ? actions : interventions));
            file.Flush(flushToDisk: true);
        });
        foreach (RecordKind kind in Enum.GetValues<RecordKind>())
        {
            Measure(kind.ToString().ToLowerInvariant(), count, raw, folder =>
            {
                using var recorder = TrajectoryRecorder.Open(new(folder), kind, new NumberedNames(agents), target);
                for (int round = 0; round < count; round++)
                    recorder.Write(new(round, 0, Phase.Steer, actions, interventions));
                recorder.Checkpoint();
            });
        }
    }

    private static double Measure(string name, int rounds, double? peer, Action<string> record)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("agentssim-benchmark-");
        var clock = Stopwatch.StartNew();
        record(folder.FullName);
        double seconds = clock.Elapsed.TotalSeconds, megabytes = folder.GetFiles().Sum(file => file.Length) / 1e6;
        folder.Delete(recursive: true);
        Console.WriteLine(
            $"{name,-10} {1000 * seconds / rounds,8:F2} ms and {megabytes / rounds,6:F2} MB a round, " +
            $"{seconds / (peer ?? seconds),5:F1}× raw");
        return seconds;
    }
}
