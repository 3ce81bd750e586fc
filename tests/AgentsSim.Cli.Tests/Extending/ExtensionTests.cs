using System.Diagnostics;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Tests.Extending;

/// <summary>The examples of the manual's "Extending it" go from a scenario's text to a cluster of real processes.</summary>
public sealed class ExtensionTests : IDisposable
{
    private const string Scenario = """
        game:
          q: [2, 2.5, 3, 2]
          w: -0.4
          d: [9, 10, 11, 12]
          x0: 0
          response: capped
          parameters: {capacity: [50, 50, 50, 5.5]}
          network:
            matrix: [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0]]
        regulator:
          target: [4, 5, 6, 5]
        timing:
          during: steering
          speed_limit: [0.5, 1, 1, 1]
        """;

    private readonly TempFolder temp = new();

    public ExtensionTests() => temp.Write("extended.yaml", Scenario);

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Both_examples_play_the_same_bytes_in_one_process_and_on_two_nodes()
    {
        ToolResult alone = await RunExtendedAsync("run", "extended.yaml", "--out", "alone");
        ToolResult clustered = await RunExtendedAsync("run", "extended.yaml", "--out", "clustered", "--nodes", "2");

        Assert.DoesNotContain("has no effect", alone.Exited(0).Errors, StringComparison.Ordinal);
        clustered.Exited(0);
        Assert.Equal(File.ReadAllBytes(temp["alone/trajectory.csv"]), File.ReadAllBytes(temp["clustered/trajectory.csv"]));

        RoundRecord[] rounds = [.. TrajectoryReader.Read(temp["clustered/trajectory.csv"])];
        double[] steered = [.. rounds.Where(round => round.Phase == Phase.Steer).Select(round => round.Actions[0])];
        Assert.Equal(0.5, steered.Zip(steered[1..], (before, after) => Math.Abs(after - before)).Max(), 1e-12);
        Assert.Equal(5.5, rounds.Max(round => round.Actions[3]));
        Assert.False(JsonFile.Read<RunSummary>(temp["clustered/summary.json"]).Certified);
    }

    [Fact]
    public async Task A_new_timing_model_is_named_and_is_not_announced_as_the_papers_timing()
    {
        ToolResult run = await RunExtendedAsync(
            "run", "extended.yaml", "--out", "run", "--set", "game.response=best_response", "--set", "game.parameters=null");

        Assert.Contains("A further timing model is in effect", run.Exited(0).Output, StringComparison.Ordinal);
        Assert.DoesNotContain("the paper's timing", run.Output, StringComparison.Ordinal);
        Assert.Contains("This run has a speed limit.", run.Output, StringComparison.Ordinal);
        Assert.Contains("An action moves by at most", File.ReadAllText(temp["run/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_node_that_lacks_the_examples_refuses_its_file()
    {
        (await RunExtendedAsync("split", "extended.yaml", "--nodes", "1", "--out", ".")).Exited(0);

        ToolResult node = await Tool.RunAsync(temp.Path, "node", "node-1.json");

        Assert.Contains("its timing, response", node.Exited(2).Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_that_is_taken_cannot_be_registered()
    {
        Assert.Throws<ArgumentException>(() => TimingModels.Register(TimingModels.Noise));
        Assert.Throws<ArgumentException>(() => Responses.Register(Responses.Best));
    }

    // The nodes that the tool starts inherit the variable.
    private async Task<ToolResult> RunExtendedAsync(params string[] args)
    {
        ProcessStartInfo start = Tool.StartInfo(temp.Path, args);
        start.Environment["DOTNET_STARTUP_HOOKS"] = typeof(StartupHook).Assembly.Location;
        using Tool tool = Tool.Start(start);
        return await tool.EndAsync();
    }
}
