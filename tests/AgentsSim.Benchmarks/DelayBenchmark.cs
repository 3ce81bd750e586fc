using System.Diagnostics;
using System.Globalization;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Benchmarks;

/// <summary>
/// The time of a design for delays of 3 that it was not told, beside the undelayed design of the same game, and of each one's
/// margins. Arguments: AGENTS [undelayed].
/// </summary>
internal static class DelayBenchmark
{
    public static async Task Run(string[] args)
    {
        int agents = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 10;
        var source = new ScenarioSource($$$"""
            game:
              q: {uniform: [0.8, 1.4]}
              w: -0.2
              d: {uniform: [8, 12]}
              network: {generate: random-regular, agents: {{{agents}}}, degree: 4}
            regulator: {target: {uniform: [4, 6]}}
            """, "the benchmark", "");
        await using var host = new SimulationHost();
        foreach (int delay in args is [_, "undelayed"] ? (int[])[0] : [0, 3])
        {
            string[] sets =
                [$"regulator.design.max_delay={delay}", $"timing={{neighbor_delay: {delay}, intervention_delay: {delay}}}"];
            // A small game goes first, so that no figure includes compilation.
            _ = (await host.RunAsync(source.Load([.. sets, "game.network.agents=6"]), new())).Design!.Margins;
            RunOutcome outcome = await host.RunAsync(source.Load(sets), new());
            long began = Stopwatch.GetTimestamp();
            string? margins = outcome.Design!.Margins?.Description;
            Console.WriteLine(
                $"{agents} agents, delay {delay}: {outcome.Summary.Status}, certified {outcome.Summary.Certified}; design " +
                $"{outcome.Design.Seconds:G3} s, margins {Stopwatch.GetElapsedTime(began).TotalSeconds:G3} s ({margins})");
        }
    }
}
