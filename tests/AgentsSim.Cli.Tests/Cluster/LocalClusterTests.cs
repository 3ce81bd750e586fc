using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using AgentsSim.Common;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Cluster;

/// <summary><c>run --nodes</c>, with real processes.</summary>
[Collection(Sample.Collection)]
public sealed partial class LocalClusterTests : IDisposable
{
    private readonly TempFolder temp = new();

    private RunFolder Folder => new(temp["run"]);

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Killed_members_are_restarted_and_the_trajectory_is_that_of_one_process()
    {
        Scenario masked = Sample.Load("privacy.mask={epsilon: 1, d: 1}");
        var script = new Script { { 40, () => Kill("node-2") }, { 130, () => Kill("regulator") } };
        var options = new RunOptions { Folder = Folder, Watcher = script, CheckpointInterval = TimeSpan.FromMilliseconds(20) };
        ConcurrentQueue<string> warnings = new();

        RunOutcome outcome = await LocalCluster.RunAsync(masked, 3, options, warnings.Enqueue, default)
            .WaitAsync(Sample.Patience);

        Assert.Equal(await Sample.UndisturbedAsync(masked), Sample.TrajectoryIn(Folder.Root));
        Assert.Equal(150, outcome.Summary.SteerRounds);
        Assert.Equal(["node-1", "node-2", "node-2", "node-3", "regulator", "regulator"], Children().Select(child => child.Name));
        Assert.Contains(warnings, warning => warning.StartsWith("regulator ended", StringComparison.Ordinal));
        Assert.DoesNotContain(Children(), child => IsRunning(child.Id));
    }

    [Fact]
    public async Task Under_totals_a_killed_node_changes_neither_the_trajectory_nor_the_totals()
    {
        string[] sets = ["regulator={target: 6, policy: self_tuning, caps: [{name: all, max: 100}]}"];
        Scenario blind = Sample.Load([.. sets, "regulator.sees=totals"]);
        var script = new Script { { 60, () => Kill("node-2") } };
        var options = new RunOptions { Folder = Folder, Watcher = script, CheckpointInterval = TimeSpan.FromMilliseconds(20) };

        await LocalCluster.RunAsync(blind, 2, options, _ => { }, default).WaitAsync(Sample.Patience);

        await using var host = new Hosting.SimulationHost();
        var calm = new RunFolder(temp["calm"]);
        await host.RunAsync(blind, new RunOptions { Folder = calm });
        Assert.Equal(["node-1", "node-2", "node-2", "regulator"], Children().Select(child => child.Name));
        Assert.Equal(await Sample.UndisturbedAsync(Sample.Load(sets)), Sample.TrajectoryIn(Folder.Root));
        Assert.Equal(File.ReadAllText(calm.RegulatorLog), File.ReadAllText(Folder.RegulatorLog));
    }

    [Fact]
    public async Task A_killed_launcher_leaves_no_process_and_its_run_can_be_resumed()
    {
        temp.Write("game.yaml", Sample.Text);
        ProcessStartInfo start =
            Tool.StartInfo(temp.Path, "run", "game.yaml", "--set", Sample.Endless, "--nodes", "2", "--out", "run");
        start.Environment[RunOptions.CheckpointVariable] = "0.05";
        using (Process launcher = Process.Start(start)!)
        {
            await Tool.WaitUntilAsync(() => launcher.HasExited || File.Exists(RunCheckpoint.PathIn(Folder)));
            launcher.Kill(entireProcessTree: false);
            await Tool.WaitUntilAsync(() => launcher.HasExited && !Children().Any(child => IsRunning(child.Id)));
        }
        Assert.Equal(3, Children().Count);
        string length = Sample.EndSoon(Folder.Root, Folder.Scenario, scenario => scenario["steer"]!);

        (await Tool.RunAsync(temp.Path, "resume", "run")).Exited(1);

        Assert.Equal(6, Children().Count);
        Assert.Equal(await Sample.UndisturbedAsync(Sample.Load(length)), Sample.TrajectoryIn(Folder.Root));
    }

    [Fact]
    public async Task An_interrupt_leaves_a_checkpoint_and_damage_to_it_is_a_clear_error()
    {
        using var interrupt = new CancellationTokenSource();
        // The step never ends, so only the interrupt lets the run go on.
        var options = new RunOptions
        {
            Folder = Folder,
            Watcher = new Script { [20] = _ => Task.WhenAll(interrupt.CancelAsync(), Task.Delay(-1)) },
        };
        RunOutcome outcome = await LocalCluster.RunAsync(Sample.Load(), 1, options, _ => { }, interrupt.Token)
            .WaitAsync(Sample.Patience);
        Assert.Equal(RunStatus.Interrupted, outcome.Summary.Status);

        string checkpoint = Path.Combine(Folder.Checkpoints, "node-1.20.checkpoint");
        File.WriteAllBytes(checkpoint, File.ReadAllBytes(checkpoint)[..^1]);
        var error = await Assert.ThrowsAsync<InputException>(() =>
            LocalCluster.RunAsync(Sample.Load(), 1, options, _ => { }, default).WaitAsync(Sample.Patience));

        Assert.StartsWith($"{checkpoint}: this checkpoint is damaged", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task More_nodes_than_agents_are_refused_before_the_folder_is_made()
    {
        ToolResult result = (await Tool.RunAsync(temp.Path, "run", "--nodes", "6", "--out", "run")).Exited(2);

        Assert.Contains("Give at most 5", result.Errors);
        Assert.False(Directory.Exists(Folder.Root));
    }

    // An orphan that nobody has reaped yet is still listed, but has no memory.
    private static bool IsRunning(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.WorkingSet64 > 0;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    [GeneratedRegex(@"Running as process (\d+)")]
    private static partial Regex StartLine();

    private static IEnumerable<int> ProcessesIn(string path)
    {
        using var log = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return StartLine().Matches(log.ReadToEnd()).Select(line => int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture));
    }

    private List<(string Name, int Id)> Children() =>
        [.. Directory.GetFiles(Folder.Nodes, "*.log").Order()
            .SelectMany(log => ProcessesIn(log).Select(id => (Path.GetFileNameWithoutExtension(log), id)))];

    private void Kill(string name)
    {
        using var process = Process.GetProcessById(Children().Last(child => child.Name == name).Id);
        process.Kill();
    }
}
