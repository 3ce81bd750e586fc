using System.Text.Json;
using AgentsSim.Common;
using AgentsSim.Hosting.Sweeps;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Sweeps;

public sealed class SameSeedsTests : IDisposable
{
    private const string Drawn = """
        game: {q: {uniform: [1, 2]}, w: -0.1, d: {uniform: [8, 12]}, network: {matrix: [[0, 1, 1], [1, 0, 0], [0, 1, 0]]}}
        regulator: {policy: self_tuning, target: 4}
        timing: {activation: 0.6, noise: 0.01}
        steer: {rounds: 30}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true, new[] { 0, 0, 0, 1, 1, 1 })]
    [InlineData(false, new[] { 0, 1, 2, 3, 4, 5 })]
    public void Each_value_meets_the_same_game_only_if_that_is_asked_for(bool sameSeeds, int[] games)
    {
        SweepPlan plan = Plan(sameSeeds);
        Scenario[] runs = [.. Enumerable.Range(0, 6).Select(run => SweepPlanner.SourceOf(plan).Load(plan.SetsOf(run)))];
        List<double> draws = [.. runs.Select(run => run.Game.D[0]).Distinct()];

        Assert.Equal(games, runs.Select(run => draws.IndexOf(run.Game.D[0])));
        Assert.Equal(games.Select(game => $"seed={plan.FirstSeed + game}"), games.Select((_, run) => plan.SetsOf(run)[^1]));
    }

    [Theory]
    [InlineData(true, 2, "--same-seeds, which this command lacks")]
    [InlineData(false, 1, "begun without --same-seeds")]
    public void A_sweep_is_carried_on_only_as_it_was_begun(bool sameSeeds, int version, string words)
    {
        Sweep.Open(folder.Path, Plan(sameSeeds), force: false, []).Dispose();
        string stored = File.ReadAllText(folder["sweep.json"]);

        var refusal = Assert.Throws<InputException>(() => Sweep.Open(folder.Path, Plan(!sameSeeds), force: false, []));

        Assert.Contains(words, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(stored, File.ReadAllText(folder["sweep.json"]));
        // Earlier releases read version 1 alone, and would overlook the field.
        JsonElement fields = JsonDocument.Parse(stored).RootElement;
        Assert.Equal(version, fields.GetProperty("format_version").GetInt32());
        Assert.Equal(sameSeeds, fields.TryGetProperty("same_seeds", out _));
    }

    [Fact]
    public void Masks_that_do_not_follow_the_seed_are_warned_of()
    {
        List<string> warnings = [];
        SweepPlan plan = Plan(sameSeeds: true) with { Sets = ["privacy={mask: {epsilon: 1, d: 1}, secret: random}"] };

        SweepPlanner.CheckCells(plan, warnings.Add, null, default);

        Assert.Single(warnings, warning => warning.StartsWith("--same-seeds does not give", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_node_and_later_repeats_play_every_value_with_the_same_draws()
    {
        string[] sweep = ["sweep", folder.Write("drawn.yaml", Drawn), "--vary", "name=a,b", "--same-seeds", "--out", "out"];
        (await Tool.RunAsync(folder.Path, [.. sweep, "--nodes", "1"])).Exited(0);
        using (Sweep more = Sweep.Open(folder["out"], SweepPlan.Read(folder["out"]) with { Repeats = 3 }, force: false, []))
        {
            await using var runner = new LocalRunner(more.Plan, jobs: 1);
            await more.FinishAsync(runner, progress: null, default);
        }

        string[][] rows = [.. File.ReadLines(folder["out/runs.csv"]).Select(row => row.Split(','))];
        int column = Array.IndexOf(rows[0], "final_error");
        List<string> errors = [.. rows.Skip(1).Select(row => row[column])];
        Assert.Equal([0, 0, 2, 2, 4, 4], errors.Select(error => errors.IndexOf(error)));
        string report = File.ReadAllText(folder["out/report.html"]);
        Assert.Contains("Same seeds.", report, StringComparison.Ordinal);
        Assert.Contains($"--set seed={rows[1][3]}", report, StringComparison.Ordinal);
    }

    private static SweepPlan Plan(bool sameSeeds) =>
        SweepPlanner.Plan(new(Drawn, "drawn.yaml", ""), [], [VaryOption.Parse("game.w=-0.1,-0.2,-0.3")], repeats: 2, sameSeeds);
}
