using System.Text.Json.Nodes;

namespace AgentsSim.Cli.Tests;

public sealed class GoalCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_runs_log_gives_design_the_same_target_and_verify_holds_both_to_their_goal()
    {
        (await Run("init", "planner")).Exited(0);
        ToolResult run = (await Run("run", "planner.yaml", "--set", "events=null", "--out", "run")).Exited(0);
        folder.Write("weights.csv", "agent,emissions\n5,1\n4,0.5\n3,1\n2,0.5\n1,2\n");

        ToolResult design = await Run(
            "design", "--data", "run/regulator/log.csv", "--goal", "welfare", "--spend", "12", "--budget=-2,2",
            "--cap", "emissions=28:weights.csv", "--out", "gains");

        Assert.All([run, design.Exited(0)], result => Assert.Matches(@"is eased: spend \([\d.]+\)\.", result.Output));
        Assert.Equal("[2,0.5,1,0.5,1]", Read("gains/design.json")["goal"]["caps"][0]["weights"].ToJsonString());
        JsonNode chosen = Read("run/design.json");
        Assert.Equal((double)chosen["goal"]["value"], (double)Read("gains/design.json")["goal"]["value"], 1e-8);
        Assert.Equal((double)chosen["goal"]["value"], (double)Read("run/summary.json")["welfare"], 1e-4);
        Assert.Contains("The chosen target", File.ReadAllText(folder["run/report.html"]), StringComparison.Ordinal);
        Assert.Contains("global optimum", (await Run("verify", "gains")).Exited(0).Output, StringComparison.Ordinal);

        chosen["goal"]["spend"] = 16;
        File.WriteAllText(folder["run/design.json"], chosen.ToJsonString());
        Assert.Contains("goal is not the one", (await Run("verify", "run")).Exited(1).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_rough_fit_gets_few_digits_and_verify_checks_its_optimum_without_a_certificate()
    {
        (await Run("init", "planner")).Exited(0);
        ToolResult run = await Run(
            "run", "planner.yaml", "--set", "events=null", "--set", "timing.noise=0.5", "--set", "steer.rounds=5",
            "--out", "run");
        Assert.Matches(@"which is roughly \d\d there.*That fit is rough", run.Output);

        JsonNode verdict = JsonNode.Parse((await Run("verify", "run", "--json")).Exited(1).Output);
        Assert.False((bool)verdict["certified"]);
        Assert.True((bool)verdict["optimal"]);

        string saved = File.ReadAllText(folder["run/design.json"]);
        (Action<JsonNode> Edit, string Words)[] edits =
        [
            (design => design["target"][0] = (double)design["target"][0] - 0.01, "not the best for its goal"),
            (design => design["goal"]["value"] = (double)design["goal"]["value"] + 0.01, "the aim at the target is"),
            (design => design["goal"]["spend"] = 16, "goal is not the one"),
            (design => design.AsObject().Remove("goal"), "goal is not the one"),
        ];
        foreach ((Action<JsonNode> edit, string words) in edits)
        {
            JsonNode design = JsonNode.Parse(saved);
            edit(design);
            File.WriteAllText(folder["run/design.json"], design.ToJsonString());
            Assert.Matches($"The optimum is not confirmed.*{words}", (await Run("verify", "run")).Exited(1).Output);
        }
    }

    [Theory]
    [InlineData("--goal welfare --target 3", "either --goal or --target")]
    [InlineData("--target 3 --spend 5", "--spend is part of a goal")]
    [InlineData("--goal total --cap 40", "not a name and a finite limit")]
    public async Task Flags_that_make_no_goal_are_refused_before_the_log_is_read(string flags, string words)
    {
        ToolResult result = await Run(["design", "--data", "absent.csv", "--out", "gains", .. flags.Split(' ')]);

        Assert.Contains(words, result.Exited(2).Errors, StringComparison.Ordinal);
    }

    private JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(folder[name]));

    private Task<ToolResult> Run(params string[] args) => Tool.RunAsync(folder.Path, args);
}
