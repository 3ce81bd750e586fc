using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Cluster;

/// <summary>The game that the cluster tests play, and its trajectory when nothing goes wrong.</summary>
internal static class Sample
{
    /// <summary>Tests that start members run one after another, so that they do not starve each other's heartbeats.</summary>
    public const string Collection = "cluster";

    // Every kind of random timing, and a tolerance that noise never meets, so that steering lasts all its rounds.
    public const string Text = """
        seed: 7
        game:
          q: {uniform: [0.8, 1.4]}
          w: -0.05
          d: {uniform: [6, 12]}
          network: {generate: random-regular, agents: 12, degree: 4}
        regulator:
          target: {uniform: [4, 8]}
          probe: {rounds: 60}
        steer: {rounds: 150, tolerance: 1.0e-12}
        timing:
          during: steering
          neighbor_delay: {uniform: [0, 2], per: message}
          intervention_delay: {uniform: [0, 1]}
          observation_delay: {uniform: [0, 1]}
          activation: 0.8
          loss: 0.1
          inertia: 0.2
          noise: 0.001
        """;

    /// <summary>A run that cannot finish before a test has done its harm, however slow the test is.</summary>
    public const string Endless = "steer.rounds=1000000";

    private static int lastPort = 20_000 + (Environment.ProcessId % 100 * 100);

    /// <summary>Only a hang takes this long.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(3);

    public static Scenario Load(params string[] sets) => new ScenarioSource(Text, "sample", "").Load(sets);

    public static async Task<byte[]> UndisturbedAsync(Scenario scenario)
    {
        using var temp = new TempFolder();
        await using var host = new SimulationHost();
        await host.RunAsync(scenario, new RunOptions { Folder = new(temp.Path) });
        return TrajectoryIn(temp.Path);
    }

    public static byte[] TrajectoryIn(string folder) => File.ReadAllBytes(new RunFolder(folder).TrajectoryCsv);

    /// <summary>
    /// Gives an endless run, which has been killed, an end a little ahead. Returns the setting that means the same.
    /// </summary>
    public static string EndSoon(string folder, string file, Func<JsonNode, JsonNode> steerOf)
    {
        int rounds = TrajectoryIn(folder).Count(letter => letter == '\n') + 50;
        JsonNode root = JsonNode.Parse(File.ReadAllText(file))!;
        steerOf(root)["rounds"] = rounds;
        File.WriteAllText(file, root.ToJsonString());
        return $"steer.rounds={rounds}";
    }

    /// <summary>From below the range that systems hand out, so that no other socket is given one before it is used.</summary>
    public static int[] FreePorts(int count) =>
        [.. Enumerable.Range(0, 1000).Select(_ => Interlocked.Increment(ref lastPort)).Where(IsFree).Take(count)];

    private static bool IsFree(int port)
    {
        using var holder = new TcpListener(IPAddress.Loopback, port);
        return Record.Exception(holder.Start) is null;
    }
}

/// <summary>Does things at given rounds, each once, while the run waits.</summary>
internal sealed class Script : Dictionary<long, Func<RoundRecord, Task>>, IRunWatcher
{
    public List<long> Shown { get; } = [];

    public Task Show(RoundRecord round, double[] observed)
    {
        Shown.Add(round.Round);
        return Remove(round.Round, out Func<RoundRecord, Task>? step) ? step(round) : Task.CompletedTask;
    }

    public void Add(long round, Action step) => Add(round, _ =>
    {
        step();
        return Task.CompletedTask;
    });
}
