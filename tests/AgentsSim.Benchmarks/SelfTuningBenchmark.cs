using AgentsSim.Hosting;
using AgentsSim.Hosting.Tests;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Benchmarks;

/// <summary>
/// How many rounds the self-tuning law takes. These counts are the same on every machine. The first argument is <c>sizes</c>,
/// <c>games</c> or <c>shock</c>, and the second is the most agents or the number of games.
/// </summary>
internal static class SelfTuningBenchmark
{
    private const int CalmRounds = 2000;

    private static readonly int[] Sizes = [5, 50, 150, 1000, 10_000, 100_000];

    public static async Task Run(string[] args)
    {
        int? count = args is [_, string given] ? int.Parse(given, provider: null) : null;
        await using var host = new SimulationHost();
        await (args.FirstOrDefault() switch
        {
            "games" => GamesAsync(host, count ?? 3000),
            "shock" => ShockAsync(host, count ?? 300),
            _ => SizesAsync(host, count ?? Sizes[^1]),
        });
    }

    private static async Task SizesAsync(SimulationHost host, int mostAgents)
    {
        Console.WriteLine($"{"Agents",8} {"Game",-12} {"Games",5} {"Settled in",12} {"Ended after",12} {"Guaranteed",10}");
        foreach (int agents in Sizes.Where(agents => agents <= mostAgents))
        {
            foreach (double w in new[] { -1.0, 1.0 })
            {
                List<RunSummary> runs = [];
                for (int seed = 1; seed <= (agents > 10_000 ? 3 : 10); seed++)
                    runs.Add(await PlayAsync(host, OnRandomGraph(agents, w, seed)));
                Console.WriteLine(
                    $"{agents,8} {(w < 0 ? "substitutes" : "complements"),-12} {runs.Count,5} " +
                    $"{Range(runs, run => run.SettledRound),12} {Range(runs, run => run.ProbeRounds + run.SteerRounds),12} " +
                    $"{runs.Count(run => run.Guaranteed == true),10}");
            }
        }
    }

    private static async Task GamesAsync(SimulationHost host, int games)
    {
        var runs = new RunSummary[games];
        await Parallel.ForAsync(
            0, games, async (seed, _) => runs[seed] = await PlayAsync(host, new WeaklyCoupledMarket(seed).Load()));
        int[] settled = [.. runs.Select(run => run.SettledRound).OfType<int>().Order()];
        Console.WriteLine(
            $"Of {games} games {settled.Length} settled by round 20,000, and " +
            $"{runs.Count(run => run.Status == RunStatus.Diverged)} diverged. The median took {settled[settled.Length / 2]} " +
            $"rounds. {runs.Count(run => run.Guaranteed == true)} were guaranteed.");
        foreach ((int seed, RunSummary run) in runs.Index().Where(each => each.Item.Status != RunStatus.Converged))
            Console.WriteLine($"  Seed {seed}: {run.Reason}");
    }

    private static async Task ShockAsync(SimulationHost host, int games)
    {
        List<double> ratios = [];
        for (int seed = 0; seed < games; seed++)
        {
            var market = new WeaklyCoupledMarket(seed);
            if ((await PlayAsync(host, market.Load())).SettledRound is not { } first)
                continue;

            // Each d moves by 2, to the side on which the budget still holds u*.
            string shifts = string.Join(", ", market.UStar.Select(uStar => uStar > 0 ? 2 : -2));
            int round = first + CalmRounds;
            RunSummary shocked = await PlayAsync(
                host, market.Load($"events=[{{round: {round}, add: {{d: [{shifts}]}}}}]", $"steer.rounds={round + 20_000}"));
            ratios.Add(shocked.Segments[^1].SettledRound is { } again ? (double)again / first : double.PositiveInfinity);
        }
        ratios.Sort();
        Console.WriteLine(
            $"In {ratios.Count} games, settling after the shock took {ratios[ratios.Count / 2]:F2} times as long as at first " +
            $"in the median, and {ratios[ratios.Count * 9 / 10]:F2} times at the 90th percentile. " +
            $"{ratios.Count(double.IsInfinity)} had not settled after 20,000 rounds.");
    }

    private static Scenario OnRandomGraph(int agents, double w, int seed) => ScenarioSource.Default.Load(
    [
        $"seed={seed}",
        $"game={{q: {{uniform: [0.8, 1.4]}}, w: {w}, d: {{uniform: [{(w < 0 ? "8, 10" : "0, 2")}]}}, spectral_radius: 0.8, " +
            $"network: {{generate: random-regular, agents: {agents}, degree: {(agents > 8 ? 8 : 4)}}}}}",
        "regulator={policy: self_tuning, target: {uniform: [4, 6]}, budget: 8}",
        "timing={activation: 0.5, loss: 0.2, intervention_delay: 2, neighbor_delay: 1}",
        "hosting=packed",
    ]);

    private static async Task<RunSummary> PlayAsync(SimulationHost host, Scenario scenario) =>
        (await host.RunAsync(scenario, new())).Summary;

    private static string Range(List<RunSummary> runs, Func<RunSummary, int?> rounds) =>
        runs.All(run => run.Status == RunStatus.Converged) ? $"{runs.Min(rounds)}–{runs.Max(rounds)}" : "not all";
}
