using System.Text.Json;
using AgentsSim.Analysis.Privacy.Audits;
using AgentsSim.Analysis.Privacy.Demonstrations;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Core;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests;

public sealed class PrivacyTests : IDisposable
{
    private static readonly string Market = Repository.PathOf("config/privacy.yaml");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private Task<ToolResult> RunAsync(params string[] args) => Tool.RunAsync(folder.Path, args);

    [Fact]
    public async Task An_audit_needs_only_the_regulators_folder_and_the_truth_only_scores_it()
    {
        string unstable = Repository.PathOf("config/cournot-unstable.yaml");
        (await RunAsync("run", unstable, "--out", "run", "--set", "regulator.probe.guard=30")).Exited(0);
        JsonElement scored = (await RunAsync("audit", "run", "--json")).Exited(0).Json;
        Assert.InRange(scored.GetProperty("error").GetProperty("q").GetDouble(), 0, 1e-11);
        Assert.Equal(-1.8 * 0.5, scored.GetProperty("estimate").GetProperty("coupling")[0][1].GetDouble(), 1e-10);
        Assert.Contains("What the regulator can infer", File.ReadAllText(folder["run/report.html"]), StringComparison.Ordinal);

        Directory.CreateDirectory(folder["alone"]);
        Directory.Move(folder["run/regulator"], folder["alone/regulator"]);
        JsonElement blind = (await RunAsync("audit", "alone", "--json")).Exited(0).Json;
        Assert.Equal(scored.GetProperty("estimate").ToString(), blind.GetProperty("estimate").ToString());
        Assert.Equal(JsonValueKind.Null, blind.GetProperty("error").ValueKind);
    }

    [Fact]
    public async Task A_users_own_log_is_audited_and_a_short_one_is_a_negative_answer()
    {
        // One agent with q = 2 and d = 6.
        folder.Write("log.csv", "x_solo,u_solo\n0,2\n4,-2\n2,0\n3,4\n5,1\n3.5,\n");
        (await RunAsync("audit", "--data", "log.csv", "--out", "out")).Exited(0);
        AuditRecord audit = JsonFile.Read<AuditRecord>(folder["out/audit.json"]);
        Assert.Equal((2, 6), (Math.Round(audit.Estimate.Q[0], 9), Math.Round(audit.Estimate.D[0], 9)));
        (await RunAsync("audit", "log.csv", "--out", "out")).Exited(2);

        folder.Write("short.csv", "x_solo,u_solo\n0,2\n4,\n");
        Assert.Contains("need 4", (await RunAsync("audit", "short.csv")).Exited(1).Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task On_actors_a_log_ten_times_as_long_wears_down_noise_but_not_a_mask()
    {
        await using var host = new SimulationHost();
        async Task<Distance> ErrorAsync(int rounds, params string[] sets)
        {
            Scenario scenario =
                ScenarioSource.FromFile(Market).Load([$"regulator.probe.rounds={rounds}", "steer.rounds=20", .. sets]);
            var run = new RunFolder(Directory.CreateDirectory(folder[$"{rounds}-{sets.Length}"]).FullName);
            await host.RunAsync(scenario, new() { Folder = run });
            return Scoring.Score(RegulatorView.OfFolder(run, null, _ => { }, default), scenario.Game, null, default).MeanError;
        }
        string[] noisy = ["privacy=null", "timing.noise=0.1"];

        (Distance shorter, Distance longer) = (await ErrorAsync(100), await ErrorAsync(1000));
        Assert.True(shorter is { D: > 0.3, Q: > 0.01 });
        Assert.Equal(shorter.D.Value, longer.D.Value, 1e-9);
        Assert.Equal(shorter.Q, longer.Q, 1e-9);

        (shorter, longer) = (await ErrorAsync(100, noisy), await ErrorAsync(1000, noisy));
        Assert.InRange(longer.Q / shorter.Q, 0.05, 0.6);
        Assert.InRange(longer.Coupling.Value / shorter.Coupling.Value, 0.05, 0.6);
        Assert.True(longer.D < shorter.D);
    }

    [Fact]
    public async Task A_log_that_several_games_fit_is_not_passed_off_as_an_exact_fit()
    {
        await using var host = new SimulationHost();
        Scenario scenario = ScenarioSource.Example("million").Load(["game.network.agents=10", "record=csv"]);
        await host.RunAsync(scenario, new() { Folder = new(folder.Path) });
        Distance error =
            Scoring.Score(RegulatorView.OfFolder(new(folder.Path), null, _ => { }, default), scenario.Game, null, default).Error;
        Assert.True(error is { Q: < 1e-6, D: < 1e-6, Coupling: null or < 1e-6 }, error.ToString());
    }

    [Fact]
    public async Task A_masked_run_is_certified_and_ends_at_the_interventions_that_privacy_json_predicts()
    {
        ToolResult run = (await RunAsync("run", Market, "--out", "run")).Exited(0);
        Assert.Contains("3 in total", run.Output, StringComparison.Ordinal);
        Assert.True(JsonFile.Read<RunSummary>(folder["run/summary.json"]) is { Status: RunStatus.Converged, Certified: true });

        Scenario market = ScenarioSource.FromFile(Market).Load([]);
        double[] shift = JsonFile.Read<PrivacyRecord>(folder["run/privacy.json"]).InterventionShift;
        double[] learned = Design.DesignFiles.Load(folder["run"]).UStar,
            unmasked = market.Game.InterventionsHolding(market.Regulator.Target);
        Assert.All(
            Enumerable.Range(0, shift.Length), agent => Assert.Equal(unmasked[agent] + shift[agent], learned[agent], 1e-8));
    }

    [Fact]
    public async Task A_budget_that_the_masks_made_too_small_is_explained()
    {
        ToolResult run = await RunAsync("run", Market, "--set", "regulator.budget=5", "--set", "privacy.mask.epsilon=0.2");
        run.Exited(1);
        Assert.Contains("masks have made the budget too small", run.Output + run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_demonstration_compares_three_ways_levels_of_epsilon_and_two_markets_with_one_log()
    {
        ToolResult shown = (await RunAsync("privacy", Market, "--out", "demo", "--epsilon", "0.5,5", "--repeats", "2")).Exited(0);
        var record = JsonFile.Read<DemonstrationRecord>(folder["demo/demonstration.json"]);
        IReadOnlyList<PrivacyLevel> levels = record.Levels;

        Assert.Equal([null, 5, 0.5], levels.Select(level => level.Epsilon));
        Assert.All(
            levels, level =>
                Assert.Equal((level.Trials.Count, level.Trials.Count, 1), (level.Reached, level.Certified, level.LinksFound())));
        Assert.InRange(levels[0].MeanError(error => error.D).Value, 0, 1e-10);
        Assert.InRange(levels[2].MeanError(error => error.D).Value / levels[1].MeanError(error => error.D).Value, 4, 25);
        Assert.True(levels[2].MeanRegret > 10 * levels[1].MeanRegret);
        Assert.Contains("Inferred, ε = 0.5", File.ReadAllText(folder["demo/report.html"]), StringComparison.Ordinal);
        Assert.Equal(
            ["epsilon-0.5", "epsilon-5", "masked", "plots", "totals", "twin-ring", "twin-triangles", "unmasked"],
            Directory.GetDirectories(folder["demo"]).Select(Path.GetFileName).Order());
        Assert.All([shown.Output, File.ReadAllText(folder["demo/report.html"])], text => Assert.Contains("0 of 17", text));
        AssertThreeWays(record.Ways);
        Assert.True(record.Twins is { SameBrief: true, SameLog: true, AgentsThatDiffer: 6, LinksThatDiffer: 8 });
        Assert.True(record.Twins.LargestActionGap > 1);

        // The comparison can fail.
        File.AppendAllText(folder["demo/twin-ring/regulator/log.csv"], "0");
        Assert.False(Twins.Compare(folder["demo"]).SameLog);

        JsonElement again = (await RunAsync("audit", "demo/totals", "--json")).Exited(0).Json;
        Assert.Equal(JsonValueKind.Null, again.GetProperty("estimate").ValueKind);
        Assert.Equal(8, again.GetProperty("totals").GetProperty("shares").GetProperty("parties").GetInt32());
    }

    private void AssertThreeWays(IReadOnlyList<Way> ways)
    {
        Assert.All(ways, way => Assert.Equal(RunStatus.Converged, way.Status));
        Assert.Equal([17, 17, 0], ways.Select(way => way.Learned.Links.Found));
        Assert.True(ways[0] is { Learned.MeanError.D: < 1e-10, Cost.MeanRegret: 0 });
        Assert.True(ways[1] is { Learned: { MeanError.D: > 0.01, SeedSearch.Unmasks: false }, Cost.MeanRegret: > 0 });
        Assert.True(ways[2] is { Learned: { MeanError: null, ActionsReceived: 0, ActionsInferred: >= 80 }, Cost.MeanRegret: 0 });

        int rowsInTheOpen = File.ReadLines(folder["demo/unmasked/regulator/log.csv"]).Count() - 1;
        int wordsOfShares = File.ReadAllText(folder["demo/totals/regulator/shares.csv"]).Split(",0x").Length - 1;
        Assert.Equal(8 * sizeof(double) * rowsInTheOpen, ways[0].Cost.Bytes);
        Assert.Equal(16 * wordsOfShares, ways[2].Cost.Bytes);
    }
}
