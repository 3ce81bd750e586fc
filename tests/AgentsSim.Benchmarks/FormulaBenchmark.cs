using System.Globalization;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Benchmarks;

/// <summary>
/// Agent updates a second with the built-in response and with a formula, on the same graph under the same integral control.
/// Each is run twice, in turns, and its better time counts. Arguments: AGENTS [ROUNDS].
/// </summary>
internal static class FormulaBenchmark
{
    private static readonly string[] Formula =
        ["game.response=x + c*((d + u + w*tanh(s))/q - x)", "game.parameters.c={uniform: [0.5, 1]}"];

    public static async Task Run(string[] args)
    {
        int agents = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 100_000;
        int rounds = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 30;
        string[] both =
        [
            $"game.network.agents={agents}", "regulator.target=5", "regulator.policy=integral",
            $"steer={{rounds: {rounds}, tolerance: 1e-300}}",
        ];
        (double builtIn, double formula) = (0, 0);
        for (int turn = 0; turn < 2; turn++)
        {
            builtIn = Math.Max(builtIn, await SpeedAsync(both));
            formula = Math.Max(formula, await SpeedAsync([.. both, .. Formula]));
        }
        Console.WriteLine($"{agents} agents, {rounds} rounds: built-in {builtIn / 1e6:F2} M updates/s, " +
            $"formula {formula / 1e6:F2} M/s, ratio {formula / builtIn:F2}");
    }

    private static async Task<double> SpeedAsync(string[] settings)
    {
        GC.Collect();
        await using var host = new SimulationHost();
        RunSummary summary = (await host.RunAsync(ScenarioSource.Example("million").Load(settings), new())).Summary;
        return summary.AgentUpdates / summary.Seconds.Steer;
    }
}
