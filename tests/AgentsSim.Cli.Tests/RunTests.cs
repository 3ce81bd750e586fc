using System.Diagnostics;
using System.Globalization;
using AgentsSim.Core;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Tests;

public sealed class RunTests : IDisposable
{
    // Noise keeps the error above the tolerance, so that the run lasts long enough to be disturbed.
    private static readonly string[] Long =
        ["run", "--set", "timing={during: steering, noise: 0.01, loss: 0.1}", "--set", "steer.rounds=20000"];

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task The_case_study_runs_in_any_folder_and_is_never_overwritten_unasked()
    {
        ToolResult first = (await Tool.RunAsync(temp.Path, "run")).Exited(0);
        var folder = new RunFolder(Assert.Single(Directory.GetDirectories(temp["runs"])));
        string trajectory = File.ReadAllText(folder.TrajectoryCsv);

        Assert.Matches(@"4 +1\.7652 +7\.0000 +7\.0000 +5\.0500", first.Output);
        Assert.Contains("Certified: Theorem 2", first.Output, StringComparison.Ordinal);
        Assert.StartsWith("round,episode,phase,x_1,x_2,x_3,x_4,x_5,u_1,", trajectory, StringComparison.Ordinal);
        Assert.Contains("<svg", File.ReadAllText(folder.Report), StringComparison.Ordinal);
        Assert.Contains("Designing", File.ReadAllText(folder.Log), StringComparison.Ordinal);

        ToolResult refused = (await Tool.RunAsync(temp.Path, "run", "--out", folder.Root, "--set", "seed=2")).Exited(2);
        Assert.Contains("--force", refused.Errors, StringComparison.Ordinal);
        (await Tool.RunAsync(temp.Path, "run", "--out", folder.Root, "--set", "game.q=0", "--force")).Exited(2);
        Assert.Equal(trajectory, File.ReadAllText(folder.TrajectoryCsv));

        string notes = Path.Combine(folder.Root, "notes.txt");
        File.WriteAllText(notes, "mine");
        ToolResult forced =
            (await Tool.RunAsync(temp.Path, "run", "--out", folder.Root, "--set", "seed=2", "--force", "--json")).Exited(0);
        Assert.Equal("converged", forced.Json.GetProperty("status").GetString());
        Assert.NotEqual(trajectory, File.ReadAllText(folder.TrajectoryCsv));
        Assert.Equal("mine", File.ReadAllText(notes));
    }

    [Fact]
    public async Task A_run_without_a_design_exits_1_and_is_not_called_certified()
    {
        ToolResult result = (await Tool.RunAsync(temp.Path, "run", "--out", "out", "--set", "regulator.budget=[-5,5]")).Exited(1);

        Assert.Contains("agent 4 needs u* = 5.05", result.Errors, StringComparison.Ordinal);
        Assert.Contains("not certified", result.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("Certified", result.Output, StringComparison.Ordinal);
        Assert.Equal(RunStatus.DesignFailed, JsonFile.Read<RunSummary>(temp["out/summary.json"]).Status);
    }

    [Theory]
    [InlineData("rnu", "'run'")]
    [InlineData("run --nodse 2", "'--nodes'")]
    [InlineData("run --froce", "'--force'")]
    [InlineData("resume nowhere", "holds no run")]
    public async Task Bad_usage_exits_2_with_one_json_value(string line, string hint)
    {
        ToolResult result = (await Tool.RunAsync(temp.Path, [.. line.Split(' '), "--json"])).Exited(2);

        Assert.Contains(hint, result.Json.GetProperty("error").GetString(), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(temp.Path));
    }

    [Theory]
    [InlineData("v1/stopped-probing")]
    [InlineData("v1/stopped-steering")]
    [InlineData("v2/stopped-diagonal")]
    [InlineData("v2/stopped-mean-square")]
    public async Task A_stored_checkpoint_is_carried_on(string name)
    {
        string fixture = Repository.PathOf($"tests/AgentsSim.Cli.Tests/Fixtures/{name}");
        foreach (string file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
            File.Copy(file, temp.Write(Path.GetRelativePath(fixture, file), ""), overwrite: true);
        string played = File.ReadAllText(temp["trajectory.csv"]);

        ToolResult result = (await Tool.RunAsync(temp.Path, "resume", ".", "--json")).Exited(0);

        Assert.StartsWith(played, File.ReadAllText(temp["trajectory.csv"]), StringComparison.Ordinal);
        Assert.Contains("CheckpointSaved", File.ReadAllText(temp["regulator/boundary.json"]), StringComparison.Ordinal);
        Assert.InRange(result.Json.GetProperty("final_error").GetDouble(), 0, 1e-6);
        Assert.Null(JsonFile.Read<RunSummary>(temp["summary.json"]).ProbeError);
        if (name.StartsWith("v2", StringComparison.Ordinal))
            Assert.True(result.Json.GetProperty("certified").GetBoolean());
    }

    [Fact]
    public async Task A_run_that_is_interrupted_and_then_killed_resumes_to_the_same_trajectory()
    {
        var folder = new RunFolder(temp["out"]);
        long Written() => File.Exists(folder.TrajectoryCsv) ? new FileInfo(folder.TrajectoryCsv).Length : 0;
        (await Tool.RunAsync(temp.Path, [.. Long, "--out", "calm"])).Exited(1);

        if (!OperatingSystem.IsWindows())
        {
            // The live page paces the run, so that the signal cannot come too late.
            using Tool paced = Tool.Start(temp.Path, [.. Long, "--out", "out", "--live"]);
            await Tool.WaitUntilAsync(() => File.Exists(folder.RegulatorLog));
            Assert.Contains(
                "in use", (await Tool.RunAsync(temp.Path, "resume", "out")).Exited(2).Errors, StringComparison.Ordinal);
            await Process.Start("sh",
                ["-c", "kill -TERM " + paced.Process.Id.ToString(CultureInfo.InvariantCulture)]).WaitForExitAsync();
            Assert.Contains("agentssim resume out", (await paced.EndAsync()).Exited(130).Errors, StringComparison.Ordinal);
            Assert.Equal(RunStatus.Interrupted, JsonFile.Read<RunSummary>(folder.Summary).Status);
            Assert.NotEmpty(TrajectoryReader.Read(folder.TrajectoryCsv));
        }
        long interruptedAt = Written();
        using (Tool.Start(temp.Path, interruptedAt > 0 ? ["resume", "out"] : [.. Long, "--out", "out"]))
            await Tool.WaitUntilAsync(() => Written() > interruptedAt + 100_000);

        (await Tool.RunAsync(temp.Path, "resume", "out")).Exited(1);

        Assert.Equal(File.ReadAllText(temp["calm/trajectory.csv"]), File.ReadAllText(folder.TrajectoryCsv));
        Assert.False(Directory.Exists(folder.Checkpoints));
    }
}
