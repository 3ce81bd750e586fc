using System.Text.Json;
using System.Text.Json.Nodes;

namespace AgentsSim.Cli.Tests;

public class EventRunTests
{
    private const string Events = "events=[{round: 60, links: [[1, 2, 0]]}, {round: 200, agents: 3, add: {d: -1}}, " +
        "{round: 230, target: [4, 5, 6, 7, 7]}]";

    [Fact]
    public async Task A_cluster_reports_its_segments_and_verify_checks_every_design()
    {
        using var temp = new TempFolder();
        string[] run = ["run", "--set", Events, "--set", "regulator.adapt=true", "--nodes", "2", "--out", "run", "--json"];

        JsonElement summary = (await Tool.RunAsync(temp.Path, run)).Exited(0).Json;
        JsonElement verdict = (await Tool.RunAsync(temp.Path, "verify", "run", "--json")).Exited(0).Json;
        JsonNode origin = JsonNode.Parse(File.ReadAllText(temp["run/design-3/origin.json"]));
        origin["shift"][2] = 0;
        File.WriteAllText(temp["run/design-3/origin.json"], origin.ToJsonString());
        ToolResult doubted = (await Tool.RunAsync(temp.Path, "verify", "run")).Exited(1);

        IEnumerable<int> rounds =
            summary.GetProperty("segments").EnumerateArray().Select(each => each.GetProperty("from_round").GetInt32());
        Assert.Equal([0, 60, 200, 230], rounds);
        Assert.Equal((1, 3), (summary.GetProperty("redesigns").GetInt32(), verdict.GetProperty("designs").GetInt32()));
        Assert.Contains("design-3", doubted.Output, StringComparison.Ordinal);
        string page = File.ReadAllText(temp["run/report.html"]);
        Assert.All(
            ["the link from 1 to 2 is cut", "In steering round 61 the model stopped fitting agent 2", ">link<"],
            words => Assert.Contains(words, page, StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_audit_across_events_says_that_its_errors_prove_no_privacy()
    {
        using var temp = new TempFolder();
        var random = new Random(1);
        await Simulation.Scenario.Example("cournot-budget").With("events=[{round: 20, add: {d: -1}}]", "steer.rounds=40")
            .WithPolicy(_ => seen => Array.ConvertAll(seen.Actions, _ => random.NextDouble())).RunAsync(temp["run"]);

        ToolResult audit = (await Tool.RunAsync(temp.Path, "audit", "run")).Exited(0);

        Assert.Contains("fits one game to all its rounds", audit.Output, StringComparison.Ordinal);
    }
}
