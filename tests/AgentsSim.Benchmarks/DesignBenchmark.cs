using System.Diagnostics;
using System.Globalization;
using AgentsSim.Design;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Benchmarks;

/// <summary>
/// <c>design N [budget] [sdp] [noise] [unstable]</c> times a design with its check, first and repeated. <c>design N numpy
/// [PYTHON]</c> also times Theorem 1 in NumPy. <c>design share</c> compares the structured η with the optimal one.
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

    // The same closed form, with Θ formed and the inequality factored, but no allowance for rounding. The data do not matter.
    private static double? NumPySeconds(string python, int agents, int rounds) => Peer.Seconds(python, $"""
        import numpy as np, scipy.linalg as la, time
        n, rng = {agents}, np.random.default_rng(1)
        m, u, x = rng.normal(0, 0.5 / n**0.5, (n, n)), rng.uniform(-2, 2, ({rounds}, n)), np.zeros(({rounds} + 1, n))
        for k in range({rounds}):
            x[k + 1] = m @ x[k] + u[k]
        began = time.perf_counter()
        states = np.vstack([np.diff(x.T), 5 - x.T[:, :-1]])
        q, r = la.qr(np.vstack([states[:, :-1], np.diff(u.T)]).T, mode='economic')
        pseudo_inverse = la.solve_triangular(r, q.T).T
        a, b = np.hsplit(states[:n, 1:] @ pseudo_inverse, [2 * n])
        loop = np.array([[0, 0.25], [-1, 1]])
        gain = la.solve(b, np.kron(loop[:1], np.eye(n)) - a)
        region = np.kron(la.solve_discrete_lyapunov(loop / 0.9, np.eye(2)), np.eye(n))
        theta = pseudo_inverse @ np.vstack([region, gain @ region])
        now, then = states[:, :-1] @ theta, states[:, 1:] @ theta
        la.cholesky(np.block([[0.81 * now, then.T], [then, now]]))
        print(time.perf_counter() - began)
        """);

    private static void Time(int agents, List<string> words)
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
        if (words.IndexOf("numpy") is > 0 and var at
            && NumPySeconds(words.ElementAtOrDefault(at + 1) ?? "python3", agents, log.Rounds) is { } peer)
        {
            Console.WriteLine($"NumPy {peer:g3} s; the first design takes {first.Seconds / peer:f2} of that");
        }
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
