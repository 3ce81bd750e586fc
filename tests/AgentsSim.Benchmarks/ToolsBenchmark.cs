using System.Diagnostics;
using System.Text.Json.Nodes;

namespace AgentsSim.Benchmarks;

/// <summary>
/// Whole runs of two builds of the tool, taken in turn, with the medians of each. Arguments: TOOL OTHER-TOOL [JOB…].
/// </summary>
internal static class ToolsBenchmark
{
    // No run meets this tolerance, so every round is played.
    private const string Endless = "steer.tolerance=1e-300";

    private static readonly Job[] Jobs =
    [
        new("case-study", Agents: 0, Repeats: 15, []),
        new("thousand", 1000, 5, ["--set", Endless, "--set", "steer.rounds=20000"]),
        new("hundred-thousand", 100_000, 3, ["--set", Endless, "--set", "steer.rounds=100"]),
        new("million", 1_000_000, 3, []),
        new("two-nodes", 1000, 3, ["--set", Endless, "--set", "steer.rounds=10000", "--nodes", "2"]),
        new("csv", 1_000_000, 1, ["--set", "record=csv", "--set", "steer.rounds=12"]),
    ];

    public static async Task Run(string[] args)
    {
        (string[] tools, string[] chosen) = (args[..2], args[2..]);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("agentssim-benchmark-");
        await PlayAsync(tools[0], ["init", "million"], scratch.FullName);
        foreach (Job job in Jobs.Where(job => chosen is [] || chosen.Contains(job.Name)))
        {
            List<Figures>[] runs = [[], []];
            for (int turn = 0; turn < 2 * job.Repeats; turn++)
                runs[turn % 2].Add(await MeasureAsync(tools[turn % 2], job, scratch.FullName));

            void Show(string what, Func<Figures, double> figure)
            {
                double[] medians = Array.ConvertAll(runs, own => own.Select(figure).Order().ElementAt(own.Count / 2));
                Console.WriteLine($"{job.Name,-17}{what,-42}{medians[0],8:G3}{medians[1],8:G3}  ratio {medians[0] / medians[1]:F2}");
            }
            Show("seconds", run => run.Seconds);
            if (job.Agents == 0)
                continue;
            Show("seconds outside probe, design and steering", run => run.Outside);
            Show("million updates a second while steering", run => job.Agents * run.RoundsPerSecond / 1e6);
            Show("GB at the peak, in the first process", run => run.PeakBytes / 1e9);
        }
        scratch.Delete(recursive: true);
    }

    private static async Task<Figures> MeasureAsync(string tool, Job job, string scratch)
    {
        string[] game = job.Agents == 0 ? [] : ["million.yaml", "--set", $"game.network.agents={job.Agents}"];
        (double seconds, long peak) = await PlayAsync(tool, ["run", .. game, .. job.Flags, "--out", "run"], scratch);
        JsonNode summary = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(scratch, "run", "summary.json")));
        Directory.Delete(Path.Combine(scratch, "run"), recursive: true);
        double inside = summary["seconds"].AsObject().Sum(phase => (double)phase.Value);
        return new(seconds, seconds - inside, (double)summary["steer_rounds"] / (double)summary["seconds"]["steer"], peak);
    }

    private static async Task<(double Seconds, long PeakBytes)> PlayAsync(string tool, string[] arguments, string folder)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(tool, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        Task ended = Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync(), process.WaitForExitAsync());
        long peak = 0;
        while (await Task.WhenAny(ended, Task.Delay(200)) != ended)
            peak = Math.Max(peak, PeakOf(process));
        return (clock.Elapsed.TotalSeconds, peak);
    }

    internal static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    private sealed record Job(string Name, int Agents, int Repeats, string[] Flags);

    private sealed record Figures(double Seconds, double Outside, double RoundsPerSecond, long PeakBytes);
}
