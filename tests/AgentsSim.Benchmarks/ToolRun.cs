using System.Diagnostics;
using System.Text.Json.Nodes;

namespace AgentsSim.Benchmarks;

/// <summary>What one whole <c>agentssim run</c> took, in a process of its own.</summary>
internal sealed record ToolRun(double Seconds, double OutsidePhases, double SteerRoundsPerSecond, long PeakBytes)
{
    /// <summary>No run meets this tolerance, so every round is played.</summary>
    public const string Endless = "steer.tolerance=1e-300";

    public static async Task<ToolRun> MeasureAsync(string tool, string[] arguments, string scratch)
    {
        var clock = Stopwatch.StartNew();
        long peak = await ExecuteAsync(tool, ["run", .. arguments, "--out", "run"], scratch);
        double seconds = clock.Elapsed.TotalSeconds;
        JsonNode summary = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(scratch, "run", "summary.json")));
        Directory.Delete(Path.Combine(scratch, "run"), recursive: true);
        double inside = summary["seconds"].AsObject().Sum(phase => (double)phase.Value);
        return new(seconds, seconds - inside, (double)summary["steer_rounds"] / (double)summary["seconds"]["steer"], peak);
    }

    /// <summary>Returns the peak of the process's resident memory, in bytes.</summary>
    public static async Task<long> ExecuteAsync(string tool, string[] arguments, string folder)
    {
        using var process = Process.Start(new ProcessStartInfo(tool, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        Task ended = Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync(), process.WaitForExitAsync());
        long peak = 0;
        while (await Task.WhenAny(ended, Task.Delay(100)) != ended)
            peak = Math.Max(peak, PeakOf(process));
        return peak;
    }

    public static long PeakOf(Process process)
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
}
