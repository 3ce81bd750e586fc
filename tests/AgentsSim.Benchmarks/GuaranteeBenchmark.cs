using System.Diagnostics;
using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Benchmarks;

/// <summary>What the check of the guarantee costs, in rounds of steering the same game. Arguments: AGENTS.</summary>
internal static class GuaranteeBenchmark
{
    private const int Rounds = 20;

    private static readonly (string Name, string[] Settings)[] Cases =
    [
        ("built-in, radius 0.8", []),
        ("built-in, radius 0.99", ["game.spectral_radius=0.99"]),
        ("built-in, radius 1.1", ["game.spectral_radius=1.1"]),
        ("gradient play with tanh(s)", ["game.response=x + 0.5 * (d + u + w*tanh(s) - q*x)"]),
        ("tanh of the whole response", ["game.response=40 * tanh((d + u + w*s) / (40 * q))"]),
        ("s / (1 + |s|) within bounds", ["game.response=(d + u + w*s / (1 + abs(s))) / q", "game.bounds=[0, 30]"]),
    ];

    public static async Task Run(string[] args)
    {
        int agents = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 100_000;
        string[] shared =
        [
            $"game.network.agents={agents}", "game.spectral_radius=0.8", $"steer.rounds={Rounds}",
            "regulator={policy: self_tuning, target: 5, budget: [-20, 20]}",
            "timing={activation: 0.5, loss: 0.2, intervention_delay: 2, neighbor_delay: 1}",
        ];
        await using var host = new SimulationHost();
        foreach ((string name, string[] settings) in Cases)
        {
            Deployment parts = Deployment.OnOneNode(ScenarioSource.Example("million").Load([.. shared, .. settings]));
            RunSummary run = (await host.RunAsync(parts with { TrueGame = null }, new())).Summary;
            var clock = Stopwatch.StartNew();
            Reason? against = parts.TrueGame!.AgainstSelfTuning(fromStart: true);
            double seconds = clock.Elapsed.TotalSeconds;
            Console.WriteLine($"{name}: {against?.Kind.ToString() ?? "guaranteed"} in {seconds:F2} s, " +
                $"which is {seconds * Rounds / run.Seconds.Steer:F0} rounds");
        }
    }
}
