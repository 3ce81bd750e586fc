using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace AgentsSim.Benchmarks;

/// <summary>Another program, to be timed beside ours.</summary>
internal static class Peer
{
    /// <summary>The seconds that a Python script prints, or null if it cannot run.</summary>
    public static double? Seconds(string python, string script) =>
        double.TryParse(Run(python, "-c", script)?.Output, CultureInfo.InvariantCulture, out double seconds) ? seconds : null;

    /// <summary>Its standard output and its seconds on the wall clock, or null if it is not on the PATH.</summary>
    public static (string Output, double Seconds)? Run(string program, params string[] args)
    {
        try
        {
            var clock = Stopwatch.StartNew();
            using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (output, clock.Elapsed.TotalSeconds);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
