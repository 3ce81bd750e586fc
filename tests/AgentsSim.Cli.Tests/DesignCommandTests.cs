using System.Globalization;
using System.Text.Json.Nodes;
using AgentsSim.Design;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Cli.Tests;

public sealed class DesignCommandTests : IDisposable
{
    private const string Target = "4,5.2,5,7,7.5";
    private static readonly KnownGame Game = KnownGame.UnstableFirms;

    private readonly TempFolder folder = new();

    public DesignCommandTests() => WriteLog("log.csv", Game.Probe(80, guard: 1000));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_design_from_several_episodes_is_certified_and_verifies_until_it_is_changed()
    {
        ToolResult result = (await Design("--budget=-8,8", "--export-sdpa", "lmi.dat-s")).Exited(0);

        Assert.Contains("Certified: Theorem 2", result.Output, StringComparison.Ordinal);
        Game.Confirms(DesignFiles.Load(folder["out"]));
        Assert.Equal(
            ["agentssim.files", "design.json", "influence.csv", "regulator"],
            Directory.GetFileSystemEntries(folder["out"]).Select(Path.GetFileName).Order());
        Assert.Equal(-132.4, (await Run("sdp", "lmi.dat-s", "--json")).Exited(0).Json.GetProperty("objective").GetDouble(), 0.05);
        Assert.True((await Run("verify", "out", "--json")).Exited(0).Json.GetProperty("certified").GetBoolean());

        await AssertChangeFails("design.json", json => json["kx"]![0]![1] = 3, "sector inequality");
        await AssertChangeFails("design.json", json => (json["budget"], json["theorem"]) = (null, 1), "budget is not the one");
        string log = File.ReadAllText(folder["out/regulator/log.csv"]);
        folder.Write("out/regulator/log.csv", log.Replace("0,0,probe,0,", "0,0,probe,0.001,", StringComparison.Ordinal));
        Assert.Contains("does not fit", (await Run("verify", "out")).Exited(1).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_short_log_is_certified_on_the_network_of_its_brief_and_on_no_other()
    {
        WriteLog("log.csv", Game.Probe(8));
        folder.Write("ring.csv", "source,target\n3,4\n1,2\n2,3\n4,5\n5,1\n");

        ToolResult result = (await Design("--network", "ring.csv", "--network-undirected")).Exited(0);
        Assert.Contains("given the declared links", result.Output, StringComparison.Ordinal);
        Game.Confirms(DesignFiles.Load(folder["out"]));
        (await Run("verify", "out")).Exited(0);
        await AssertChangeFails("design.json", json => json["network"]![0]![2] = 1, "network is not the one");
    }

    [Fact]
    public async Task Noisy_data_give_gains_and_a_certificate_only_under_a_bound_that_fits()
    {
        WriteLog("log.csv", Game.Probe(300, noise: 0.005, guard: 1000));

        Assert.Contains("Not certified.", (await Design()).Exited(0).Output, StringComparison.Ordinal);
        Assert.Contains("--noise-bound", (await Run("verify", "out")).Exited(1).Output, StringComparison.Ordinal);
        Assert.Contains(
            "contradicts", (await Design("--noise-bound", "0.002", "--force")).Exited(1).Output, StringComparison.Ordinal);
        Assert.Contains(
            "u* uncertain", (await Design("--noise-bound", "0.005", "--force")).Exited(0).Errors, StringComparison.Ordinal);
        (await Run("verify", "out")).Exited(0);
    }

    [Fact]
    public async Task Results_and_inputs_outlast_every_failure()
    {
        (await Design()).Exited(0);
        string saved = File.ReadAllText(folder["out/design.json"]);

        Assert.Contains("--force", (await Design()).Exited(2).Errors, StringComparison.Ordinal);
        Assert.Contains(
            "agent 4 needs u* = 6.175", (await Design("--budget=-5,5", "--force")).Exited(1).Errors, StringComparison.Ordinal);
        (await Design("--force", "--export-sdpa", "log.csv/lmi")).Exited(3);
        (await Design("--force", "--export-sdpa", "log.csv")).Exited(2);
        ToolResult ownLog =
            await Run("design", "--data", "out/regulator/log.csv", "--target", Target, "--out", "out/", "--force");
        Assert.Contains("which is an input", ownLog.Exited(2).Errors, StringComparison.Ordinal);
        Assert.Equal(saved, File.ReadAllText(folder["out/design.json"]));
        Assert.Equal(4, Directory.GetFileSystemEntries(folder["out"]).Length);
    }

    [Fact]
    public async Task A_short_log_is_a_negative_answer_that_writes_nothing()
    {
        WriteLog("log.csv", Game.Probe(10));

        Assert.Equal(16, (await Design("--json")).Exited(1).Json.GetProperty("rounds_needed").GetInt32());
        Assert.False(Path.Exists(folder["out"]));
    }

    [Fact]
    public async Task Targets_limits_and_the_start_can_be_given_for_each_agent()
    {
        folder.Write("target.csv", "name,target\n5,7.5\n4,7\n3,5\n2,5.2\n1,4\n");
        string[] flags = ["--target", "target.csv", "--budget-max", "3,4,6,9,6", "--start", "5"];
        (await Run(["design", "--data", "log.csv", "--out", "out", .. flags])).Exited(0);
        ControllerDesign design = DesignFiles.Load(folder["out"]);

        Game.Confirms(design);
        Assert.Equal([3, 4, 6, 9, 6], design.Budget!.Max);
        Assert.Equal([5, 5, 5, 5, 5], design.Start!);
        (await Run("verify", "out")).Exited(0);
    }

    [Theory]
    [InlineData("--target=1,2,3", "3 numbers, but the log has 5 agents")]
    [InlineData("--target=1,2,x", "neither a list of numbers")]
    [InlineData("--budget=8,-8", "--budget=-8,8")]
    [InlineData("--decay=1.5", "--decay '1.5'")]
    [InlineData("--method=1", "auto, structured, sdp or diagonal")]
    [InlineData("--max-delay=1.5", "whole number")]
    public async Task A_bad_flag_is_named(string flag, string cause)
    {
        string[] target = flag.StartsWith("--target", StringComparison.Ordinal) ? [] : ["--target", Target];

        Assert.Contains(
            cause, (await Run(["design", "--data", "log.csv", "--out", "out", flag, .. target])).Exited(2).Errors,
            StringComparison.Ordinal);
        Assert.False(Path.Exists(folder["out"]));
    }

    [Fact]
    public async Task Too_large_a_request_is_refused_before_the_log_is_read()
    {
        string target = string.Join(',', Enumerable.Repeat(1, 300));
        ToolResult result = await Run("design", "--data", "absent.csv", "--target", target, "--out", "out", "--method", "sdp");

        Assert.Contains("--method structured", result.Exited(2).Errors, StringComparison.Ordinal);
    }

    private async Task AssertChangeFails(string file, Action<JsonNode> change, string reason)
    {
        string original = File.ReadAllText(folder[$"out/{file}"]);
        JsonNode json = JsonNode.Parse(original)!;
        change(json);
        folder.Write($"out/{file}", json.ToJsonString());
        Assert.Contains(reason, (await Run("verify", "out")).Exited(1).Output, StringComparison.Ordinal);
        folder.Write($"out/{file}", original);
    }

    private Task<ToolResult> Run(params string[] args) => Tool.RunAsync(folder.Path, args);

    private Task<ToolResult> Design(params string[] flags) =>
        Run(["design", "--data", "log.csv", "--target", Target, "--out", "out", .. flags]);

    private void WriteLog(string name, ProbeLog log)
    {
        static string Cells(double[]? values) =>
            values is null ? ",,,," : string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
        IEnumerable<string> rows = log.Episodes.SelectMany((episode, index) => episode.Actions.Select(
            (actions, k) => $"{index},{Cells(actions)},{Cells(episode.Interventions.ElementAtOrDefault(k))}\n"));
        folder.Write(name, "episode,x_1,x_2,x_3,x_4,x_5,u_1,u_2,u_3,u_4,u_5\n" + string.Concat(rows));
    }
}
