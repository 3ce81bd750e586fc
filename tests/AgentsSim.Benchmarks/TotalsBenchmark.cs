using System.Globalization;
using AgentsSim.Core;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Benchmarks;

/// <summary>
/// A self-tuning round on two nodes when the regulator sees only totals, beside one when it sees the actions. Arguments: agents,
/// rounds, repeats.
/// </summary>
internal static class TotalsBenchmark
{
    private const int Nodes = 2;

    public static async Task Run(string[] args)
    {
        int Argument(int place, int usual) => place < args.Length ? int.Parse(args[place], CultureInfo.InvariantCulture) : usual;
        int agents = Argument(0, 100_000);
        int rounds = Argument(1, 1000);

        // The two take turns, so that a change in the machine's load falls on both.
        List<Cost> ofActions = [];
        List<Cost> ofTotals = [];
        for (int repeat = 0; repeat < Argument(2, 3); repeat++)
        {
            ofActions.Add(await MeasureAsync("actions", agents, rounds));
            ofTotals.Add(await MeasureAsync("totals", agents, rounds));
        }
        Cost actions = Median(ofActions);
        Cost totals = Median(ofTotals);
        int few = Math.Max(10, agents / 100);
        Cost actionsOfFew = await MeasureAsync("actions", few, rounds);
        Cost totalsOfFew = await MeasureAsync("totals", few, rounds);

        Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"""
            {agents:N0} agents of degree 8 on {Nodes} nodes, the median of {ofTotals.Count} runs of {rounds:N0} rounds.
            A round under actions: {actions.Milliseconds:F2} ms. Under totals: {totals.Milliseconds:F2} ms.
            Ratio: {totals.Milliseconds / actions.Milliseconds:F2}. The target is at most 1.2.
            Bytes of our messages that reach the regulator in a round:
              agents    {few,12:N0}{agents,12:N0}
              actions   {actionsOfFew.Bytes,12:N0}{actions.Bytes,12:N0}
              totals    {totalsOfFew.Bytes,12:N0}{totals.Bytes,12:N0}
            """));
    }

    private static Cost Median(List<Cost> costs) => costs.OrderBy(cost => cost.Milliseconds).ElementAt(costs.Count / 2);

    private static async Task<Cost> MeasureAsync(string sees, int agents, int rounds)
    {
        // Noise keeps the error above the tolerance, so that every round is played.
        Scenario scenario = ScenarioSource.Example("million").Load(
        [
            $"game.network.agents={agents}", $"steer={{rounds: {rounds}, tolerance: 1.0e-12}}", "timing.noise=1.0e-6",
            "regulator.policy=self_tuning", $"regulator.sees={sees}",
        ]);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("agentssim-benchmark-");
        try
        {
            var folder = new RunFolder(scratch.FullName);
            var options = new RunOptions { Folder = folder };
            RunOutcome outcome = await LocalCluster.RunAsync(scenario, Nodes, options, Console.Error.WriteLine, default);
            double bytes = JsonFile.Read<BoundaryRecord>(folder.Boundary).Messages.Sum(kind => kind.Bytes);
            return new(1000 * outcome.Summary.Seconds.Steer / outcome.Summary.SteerRounds, bytes / outcome.Summary.SteerRounds);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Of one round.</summary>
    private sealed record Cost(double Milliseconds, double Bytes);
}
