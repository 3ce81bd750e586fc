using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using AgentsSim.Games;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Benchmarks;

/// <summary>
/// Agent updates a second while steering a random graph of degree 8, beside a plain array loop on the same game.
/// Arguments: AGENTS [ROUNDS]. The actors' figure includes the regulator, the digest and the checkpoints.
/// </summary>
internal static class ActorsBenchmark
{
    public static async Task Run(string[] args)
    {
        int agents = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 100_000;
        int rounds = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : Math.Max(30, 10_000_000 / agents);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("agentssim-benchmark-");
        string path = Path.Combine(scratch.FullName, "scenario.yaml");
        // No run meets this tolerance, so every round is played.
        await File.WriteAllTextAsync(path, $$$"""
            game: {q: {uniform: [0.8, 1.4]}, w: -0.05, d: {uniform: [8, 12]}, network: {generate: random-regular, agents: {{{agents}}}, degree: 8}}
            regulator: {target: {uniform: [4, 6]}, design: {method: diagonal}}
            steer: {rounds: {{{rounds}}}, tolerance: 1e-300}
            record: summary
            """);
        Scenario scenario = ScenarioSource.FromFile(path).Load([]);

        double plain = ArrayLoop(scenario.Game, scenario.Regulator.Target, rounds);
        RunSummary summary = (await new SimulationHost().RunAsync(scenario, new() { Folder = new(Path.Combine(scratch.FullName, "run")) })).Summary;
        scratch.Delete(recursive: true);

        double actors = (double)agents * summary.SteerRounds / summary.Seconds.Steer;
        Console.WriteLine($"{agents} agents, {summary.SteerRounds} rounds: actors {actors / 1e6:F2} M updates/s, array loop {plain / 1e6:F1} M/s, " +
            $"ratio {actors / plain:F3}; peak memory {Process.GetCurrentProcess().PeakWorkingSet64 / 1e9:F2} GB");
    }

    private static double ArrayLoop(Game game, double[] target, int rounds)
    {
        double[] x = new double[game.Agents], next = new double[game.Agents], z = new double[game.Agents];
        long began = Stopwatch.GetTimestamp();
        for (int round = 0; round < rounds; round++, (x, next) = (next, x))
            Step(game, target, x, z, next);
        return (double)game.Agents * rounds / Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Step(Game game, double[] target, double[] x, double[] z, double[] next)
    {
        (_, int[] rows, int[] sources, double[] weights) = game.Network;
        for (int agent = 0; agent < x.Length; agent++)
        {
            double aggregate = 0;
            for (int link = rows[agent]; link < rows[agent + 1]; link++)
                aggregate += weights[link] * x[sources[link]];
            next[agent] = game.PayoffOf(agent).BestResponse(aggregate, 0.1 * z[agent]);
            z[agent] += target[agent] - x[agent];
        }
    }
}
