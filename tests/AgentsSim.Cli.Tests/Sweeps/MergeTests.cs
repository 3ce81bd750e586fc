using System.Text.RegularExpressions;
using AgentsSim.Analysis.Reports;
using AgentsSim.Common;
using AgentsSim.Hosting.Sweeps;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Sweeps;

[Trait("Speed", "Slow")]
public sealed partial class MergeTests : IDisposable
{
    private const string Game =
        "game: {q: {uniform: [1, 2]}, w: -0.1, d: 10, network: {matrix: [[0, 1, 1], [1, 0, 0], [0, 1, 0]]}}\n" +
        "steer: {rounds: 20}\n";

    private const string Targeted = Game + "regulator: {policy: self_tuning, target: 4}";
    private const string Capped = Game + "regulator: {policy: self_tuning, caps: [{name: 'a,b', weights: 1, max: 9}]}";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Targeted, "regulator.policy=self_tuning,none", false, 3)]
    [InlineData(Capped, "game.w=-0.1,-0.2", true, 5)]
    public async Task Merged_shards_are_the_whole_sweep(string scenario, string vary, bool sameSeeds, int count)
    {
        SweepPlan plan = Plan(scenario, vary) with { SameSeeds = sameSeeds };
        await Play("whole", plan.CutTo(null));
        string[] parts = [.. Enumerable.Range(0, count).Select(index => $"part{index}")];
        foreach ((int index, string part) in parts.Index())
        {
            SweepPlan elsewhere = index == 0 ? plan : plan with { Scenario = "far/s.yaml", ScenarioFolder = folder["far"] };
            await Play(part, (elsewhere with { Repeats = 1 }).CutTo(new(index, count)));
            await Play(part, elsewhere.CutTo(new(index, count)));
        }
        string[] before = Contents(parts);

        Merge(force: false, [.. Enumerable.Reverse(parts)]);
        SweepReport.Write(folder["merged"]);
        SweepReport.Write(folder["whole"]);

        Assert.Equal(before, Contents(parts));
        Assert.Equal(5, Rows("whole").Length);
        Assert.Equal(Rows("whole"), Rows("merged"));
        Assert.Equal(Read("whole/sweep.json"), Read("merged/sweep.json"));
        Assert.Equal(Read("whole/report.html"), Read("merged/report.html"));
        Assert.Equal(scenario == Targeted, File.Exists(folder["merged/plots/policies.svg"]));
        Assert.DoesNotContain("shard", Read("whole/sweep.json"), StringComparison.Ordinal);

        SweepReport.Write(folder[parts[^1]]);
        Assert.Contains("Only a part.", Read($"{parts[^1]}/report.html"), StringComparison.Ordinal);
        Assert.DoesNotContain("Not finished.", Read($"{parts[^1]}/report.html"), StringComparison.Ordinal);
        Assert.Equal(3, SweepPlan.Read(folder[parts[0]]).FormatVersion);
    }

    [Fact]
    public void Every_shard_that_is_wrong_is_named_at_once()
    {
        SweepPlan plan = Plan(Targeted, "game.w=-0.1,-0.2");
        Fill("other", (plan with { Sets = ["timing.loss=0.1"] }).CutTo(new(2, 4)));
        Fill("a", plan.CutTo(new(0, 4)));
        Fill("copy", plan.CutTo(new(0, 4)));
        Sweep.Open(folder["begun"], plan.CutTo(new(1, 4)), force: false, []).Dispose();
        Fill("whole", plan);

        string message = Refusal("other", "a", "copy", "begun", "whole", "nowhere");

        string[] expected =
        [
            "Shards 2/4, 3/4 are missing", "Shard 0/4 is repeated", "begun is unfinished: it has 0 of its 1 run",
            "other is of another plan", "other --set values", "whole is a whole sweep", "nowhere is not a folder",
        ];
        Assert.All(expected, words => Assert.Contains(words, message, StringComparison.Ordinal));
        Assert.False(Directory.Exists(folder["merged"]));
    }

    [Fact]
    public async Task A_shard_that_lacks_its_curves_or_some_cells_is_not_merged()
    {
        await Play("a", Plan(Targeted, "regulator.policy=self_tuning,none").CutTo(new(0, 1)));
        File.Delete(folder["a/policies.json"]);
        Assert.Contains("lacks policies.json", Refusal("a"), StringComparison.Ordinal);

        string rows = Read("a/runs.csv");
        File.WriteAllText(folder["a/runs.csv"], rows[..rows.LastIndexOf(",true", StringComparison.Ordinal)] + "\n");
        Assert.Contains("line 5", Refusal("a"), StringComparison.Ordinal);
        File.WriteAllText(folder["a/runs.csv"], rows.Replace("converged,", "fine,", StringComparison.Ordinal));
        Assert.Contains("line 2", Refusal("a"), StringComparison.Ordinal);
    }

    [Fact]
    public void Invalid_runs_name_one_scenario_and_neither_a_shard_nor_a_user_s_file_is_replaced()
    {
        SweepPlan plan = Plan(Targeted, "game.w=-0.1,-0.2");
        Fill("whole", plan);
        Fill("a", plan.CutTo(new(0, 2)));
        Fill("b", (plan with { Scenario = "far/s.yaml" }).CutTo(new(1, 2)));
        Directory.CreateDirectory(folder["merged"]);
        folder.Write("merged/runs.csv", "mine");

        Assert.Throws<InputException>(() => Merge(force: true, "a", "b"));
        Assert.Equal("mine", Read("merged/runs.csv"));
        Assert.Throws<InputException>(() => SweepMerge.Into(folder["a"], [folder["a"], folder["b"]], force: true, default));
        Assert.Throws<InputException>(() => Sweep.Open(folder["a"], plan.CutTo(new(1, 2)), force: false, []));

        File.Delete(folder["merged/runs.csv"]);
        Merge(force: false, "a", "b");
        Assert.Contains("already holds results", Refusal("a", "b"), StringComparison.Ordinal);
        Merge(force: true, "a", "b");
        Assert.Equal(Read("whole/runs.csv"), Read("merged/runs.csv"));
    }

    [Fact]
    public async Task The_tool_plays_a_shard_and_merges_it()
    {
        string[] sweep = ["sweep", folder.Write("s.yaml", Targeted), "--repeats", "2", "--shard", "0/1", "--out", "a"];
        Assert.Contains("shard 0/1", (await Tool.RunAsync(folder.Path, sweep)).Exited(0).Output, StringComparison.Ordinal);

        ToolResult merged = (await Tool.RunAsync(folder.Path, "merge", "a", "--out", "merged", "--json")).Exited(0);

        Assert.Equal(2, merged.Json.GetProperty("runs").GetInt32());
        Assert.DoesNotContain("Only a part.", Read("merged/report.html"), StringComparison.Ordinal);
    }

    private static SweepPlan Plan(string scenario, string vary) =>
        SweepPlanner.Plan(new ScenarioSource(scenario, "s.yaml", ""), [], [VaryOption.Parse(vary)], repeats: 2);

    [GeneratedRegex(""",(?=(?:[^"]*"[^"]*")*[^"]*$)""")]
    private static partial Regex CommaOutsideQuotes();

    private async Task Play(string name, SweepPlan plan)
    {
        using Sweep sweep = Sweep.Open(folder[name], plan, force: false, []);
        await using var runner = new LocalRunner(plan, jobs: 2);
        await sweep.FinishAsync(runner, progress: null, default);
        await PolicyCurves.WriteAsync(folder[name], plan, default);
    }

    // A finished sweep in which nothing had to be played.
    private void Fill(string name, SweepPlan plan)
    {
        Sweep.Open(folder[name], plan, force: false, []).Dispose();
        using RunsFile file = RunsFile.Open(folder[name], plan);
        while (file.Rows < plan.Rows)
            file.Append(RunsFile.Invalid($"{plan.Scenario}, line 1: \"q\" is negative.", plan.Caps));
    }

    private void Merge(bool force, params string[] parts) =>
        SweepMerge.Into(folder["merged"], [.. parts.Select(part => folder[part])], force, default).Dispose();

    private string Refusal(params string[] parts) => Assert.Throws<InputException>(() => Merge(force: false, parts)).Message;

    private string Read(string name) => File.ReadAllText(folder[name]);

    private string[] Contents(string[] names) =>
    [
        .. names.SelectMany(name => Directory.GetFiles(folder[name], "*", SearchOption.AllDirectories))
            .Order(StringComparer.Ordinal).Select(path => path + File.ReadAllText(path)),
    ];

    // Without the columns of seconds.
    private string[] Rows(string name)
    {
        string[][] rows = [.. File.ReadLines(folder[$"{name}/runs.csv"]).Select(row => CommaOutsideQuotes().Split(row))];
        bool IsKept(string cell, int column) => !rows[0][column].StartsWith("seconds_", StringComparison.Ordinal);
        return [.. rows.Select(row => string.Join(',', row.Where(IsKept)))];
    }
}
