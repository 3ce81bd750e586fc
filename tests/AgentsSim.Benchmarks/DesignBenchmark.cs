using System.Diagnostics;
using System.Globalization;
using AgentsSim.Design;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Benchmarks;

/// <summary>
/// <c>design N [budget] [sdp] [noise] [unstable]</c> times a design with its check, first and repeated. <c>design share</c>
/// compares the structured η with the optimal one.
/// </summary>
internal static class DesignBenchmark
{
    private const double Noise = 0.002, Limit = 8, RepeatSeconds = 2;

    public static void Run(string[] args)
    {
        if (args is ["share"])
            Share();
        else
            Time(int.Parse(args.FirstOrDefault() ?? "1000", CultureInfo.InvariantCulture), [.. args]);
    }

    private static void Time(int agents, HashSet<string> words)
    {
        KnownGame game = KnownGame.Random(agents, words.Contains("unstable") ? 1.2 : 0.8);
        var options = new DesignOptions
        {
            Budget = words.Contains("budget") ? game.Budget(Limit) : null,
            Method = words.Contains("sdp") ? DesignMethod.Sdp : DesignMethod.Structured,
            NoiseBound = words.Contains("noise") ? Noise : null,
        };
        ProbeLog log = game.Probe(Designer.RecommendedRounds(agents, options), options.NoiseBound ?? 0, guard: 1000);

        long began = Stopwatch.GetTimestamp();
        ControllerDesign first = Designer.Design(log, game.Target, options);
        List<double> repeats = [];
        while (Stopwatch.GetElapsedTime(began).TotalSeconds < RepeatSeconds)
            repeats.Add(Designer.Design(log, game.Target, options).Seconds);

        Console.WriteLine(
            $"{agents} agents: certified {first.Certified}, start {first.StartCertified}, decay {first.Decay}, " +
            $"eta {first.Eta:g4}");
        Console.WriteLine(
            $"first design {first.Seconds:g3} s, peak memory {Process.GetCurrentProcess().PeakWorkingSet64 / 1e9:f2} GB");
        if (repeats.Count > 0)
            Console.WriteLine($"median of {repeats.Count} more: {repeats.Order().ElementAt(repeats.Count / 2):g3} s");
    }

    private static void Share()
    {
        Console.WriteLine("agents  radius  structured share of the optimal eta, for three games");
        foreach ((int agents, double radius) in from n in (int[])[5, 10, 20]
                                                from r
            in (double[])[0.3, 0.8, 1.2, 1.5]
                                                select (n, r))
        {
            IEnumerable<string> shares = Enumerable.Range(1, 3).Select(seed =>
            {
                KnownGame game = KnownGame.Random(agents, radius, seed);

                // A start at the target is always covered, so both methods aim for η alone.
                var options = new DesignOptions { Budget = game.Budget(Limit), Start = game.Target };
                double? Eta(DesignMethod method) =>
                    Designer.Design(game.Probe(guard: 1000), game.Target, options with { Method = method }).Eta;
                return $"{Eta(DesignMethod.Structured) / Eta(DesignMethod.Sdp):f2}";
            });
            Console.WriteLine($"{agents,6}  {radius,6}  {string.Join("  ", shares)}");
        }
    }
}
