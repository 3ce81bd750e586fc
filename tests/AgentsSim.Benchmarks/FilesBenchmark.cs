using System.Diagnostics;
using System.Globalization;
using AgentsSim.Core;
using AgentsSim.Networks;
using AgentsSim.Tables;

namespace AgentsSim.Benchmarks;

/// <summary>
/// Reading a large file, beside a bare loop that only splits its lines and parses the numbers.
/// Arguments: <c>edges [LINKS]</c>, <c>named [LINKS]</c> or <c>log [ROUNDS]</c>. One case a process, for its peak memory.
/// </summary>
internal static class FilesBenchmark
{
    private const int LinksPerAgent = 10;
    private const int LoggedAgents = 1000;

    private static readonly RandomKey Draws = RandomKey.FromSeed(1, "files");

    public static void Run(string[] args)
    {
        string kind = args.FirstOrDefault("edges"), path = Path.GetTempFileName();
        int rows = args is [_, string given] ? int.Parse(given, CultureInfo.InvariantCulture) : kind == "log" ? 3100 : 10_000_000;
        try
        {
            File.WriteAllLines(path, kind == "log" ? Log(rows) : Edges(rows, prefix: kind == "named" ? "firm" : ""));
            var clock = Stopwatch.StartNew();
            string result = kind == "log"
                ? $"{LogReader.Read(path, new(), Console.WriteLine).Episodes[0].Actions.Count} rounds"
                : $"{NetworkFile.Read(path, new(), _ => { }).Links} links";
            double seconds = clock.Elapsed.TotalSeconds;
            long peak = Process.GetCurrentProcess().PeakWorkingSet64;

            clock.Restart();
            long numbers = File.ReadLines(path).Sum(
                line => line.Split(',').LongCount(cell => NumberText.TryParsePlain(cell, out _)));
            Console.WriteLine($"{kind}: {new FileInfo(path).Length / 1_000_000} MB, {result} in {seconds:F2} s, " +
                $"peak {peak >> 20} MB; " +
                $"{seconds / clock.Elapsed.TotalSeconds:F2} times a bare loop over its {numbers} numbers");
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static IEnumerable<string> Edges(int links, string prefix)
    {
        string End(int link, int end) => prefix + Draws.Below(links / LinksPerAgent, link, end);
        return Enumerable.Range(0, links)
            .Select(link => $"{End(link, 0)},{End(link, 1)},{Draws.Unit(link, 2):F6}")
            .Prepend("source,target,weight");
    }

    private static IEnumerable<string> Log(int rounds)
    {
        IEnumerable<int> ids = Enumerable.Range(1, LoggedAgents), columns = Enumerable.Range(0, 2 * LoggedAgents);
        return Enumerable.Range(0, rounds)
            .Select(round => $"{round},{string.Join(',', columns.Select(column => (4 * Draws.Unit(round, column)) - 2))}")
            .Prepend($"round,{string.Join(',', ids.Select(id => $"x_{id}").Concat(ids.Select(id => $"u_{id}")))}");
    }
}
