using System.Diagnostics;
using System.Text.Json;
using AgentsSim.Games;
using AgentsSim.Scenarios;

namespace AgentsSim.Benchmarks;

/// <summary>Loading scenarios, generating networks and resolving them. The argument is the number of agents.</summary>
internal static class ScenariosBenchmark
{
    public static void Run(string[] args)
    {
        Time("the case study, cold", () => ScenarioSource.Default.Load([]));
        Time("another YAML example, cold", () => ScenarioSource.Example("cournot").Load([]));
        ScenarioSource source = ScenarioSource.Default;
        Time(
            "10,000 loads with two overrides", () =>
                Enumerable.Range(0, 10_000).Sum(seed => source.Load([$"seed={seed}", "timing.loss=0.1"]).Seed));
        DenseMatrix(agents: 1000);

        string agents = args is [string given, ..] ? given : "1000000";
        Scenario Generated(string kind) =>
            ScenarioSource.Example("million").Load([$"game.network.agents={agents}", $"game.network.generate={kind}"]);
        foreach (string kind in new[] { "ring", "grid", "star", "erdos-renyi", "small-world", "scale-free" })
            Time($"{kind}, {agents} agents", () => Generated(kind));
        Scenario large = Time($"random-regular, {agents} agents", () => Generated("random-regular"));
        Time("  its Nash actions", () => Equilibria.Nash(large.Game));
        Time("  its spectral radius", () => SpectralRadius.Of(large.Game.Network, large.Game.Gains()));
        Resolve(large);
    }

    private static void DenseMatrix(int agents)
    {
        double[][] matrix = [.. Enumerable.Range(0, agents).Select(row =>
            Enumerable.Range(0, agents).Select(column => (row + agents - column) % 200 == 1 ? 0.123 : 0).ToArray())];
        string json = JsonSerializer.Serialize(
            new { game = new { q = 1, w = -1, d = 5, network = new { matrix } }, regulator = new { target = 1 } });
        Time($"a {agents} × {agents} matrix in JSON", () => new ScenarioSource(json, "matrix.json", "").Load([]));
        Time("  peer: System.Text.Json into arrays", () =>
            JsonSerializer.Deserialize<JsonElement>(json).GetProperty("game").GetProperty("network").GetProperty("matrix")
                .Deserialize<double[][]>());
    }

    private static void Resolve(Scenario scenario)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("agentssim-benchmark-");
        string path = Path.Combine(folder.FullName, "scenario.resolved.json");
        long bytes = Time("  writing it resolved", () =>
        {
            ResolvedScenario.Write(path, scenario);
            return folder.EnumerateFiles().Sum(file => file.Length);
        });
        Time($"  reading those {bytes >> 20} MB", () => ResolvedScenario.Read(path));
        folder.Delete(recursive: true);
    }

    private static T Time<T>(string job, Func<T> work)
    {
        (TimeSpan busy, long start) = (Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
        T result = work();
        (TimeSpan wall, busy) = (Stopwatch.GetElapsedTime(start), Environment.CpuUsage.TotalTime - busy);
        Console.WriteLine($"{job,-42} {wall.TotalSeconds,7:F3} s {busy.TotalSeconds,7:F3} s of CPU");
        return result;
    }
}
