using System.Globalization;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Benchmarks;

/// <summary>
/// Steering on two agent processes and a regulator process, beside the same run in one. Arguments: agents, rounds.
/// </summary>
internal static class ClusterBenchmark
{
    private const int Nodes = 2;

    public static async Task Run(string[] args)
    {
        string agents = args.ElementAtOrDefault(0) ?? "2000", rounds = args.ElementAtOrDefault(1) ?? "10000";
        // Noise keeps the error above the tolerance, so that every round is played.
        Scenario scenario = ScenarioSource.Example("million").Load(
            [$"game.network.agents={agents}", $"steer={{rounds: {rounds}, tolerance: 1.0e-12}}",
                "timing={during: steering, noise: 1.0e-6}"]);
        var files = MemberFiles.Of(scenario, Topology.Launched(Nodes));
        int sent = files.Nodes.Sum(file => file.Node!.Peers.Sum(peer => peer.Exports.Length));

        double apart = await RoundsPerSecondAsync(
            options => LocalCluster.RunAsync(scenario, Nodes, options, Console.Error.WriteLine, default));
        await using var host = new SimulationHost();
        double together = await RoundsPerSecondAsync(options => host.RunAsync(scenario, options));

        Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"""
            {agents} agents of degree 8 on {Nodes} nodes: {apart:N0} rounds a second.
            In one process: {together:N0}. Ratio: {apart / together:F2}.
            Neighbor values a second:
              delivered to agents            {apart * scenario.Game.Network.Links,12:N0}
              over links that cross nodes    {apart * files.CrossingLinks,12:N0}
              sent between nodes, once each  {apart * sent,12:N0}
            """));
    }

    private static async Task<double> RoundsPerSecondAsync(Func<RunOptions, Task<RunOutcome>> run)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("agentssim-benchmark-");
        try
        {
            RunSummary summary = (await run(new RunOptions { Folder = new(folder.FullName) })).Summary;
            return summary.SteerRounds / summary.Seconds.Steer;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
