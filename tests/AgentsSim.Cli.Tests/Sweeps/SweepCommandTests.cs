using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace AgentsSim.Cli.Tests.Sweeps;

public sealed partial class SweepCommandTests : IDisposable
{
    private static readonly string Study = Repository.PathOf("config/delay-study.yaml");
    private static readonly string[] Grid =
        ["--vary", "timing.intervention_delay=0,2", "--vary", "timing.activation=0.5,1", "--vary",
            "regulator.design.max_delay=0,3"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Rows_are_the_same_for_any_jobs_and_nodes_and_each_can_be_run_alone()
    {
        JsonElement result = (await Sweep("one", 2, "--jobs", "1", "--json")).Exited(0).Json;
        (await Sweep("spread", 2, "--jobs", "3", "--nodes", "2")).Exited(0);
        string[] rows = Rows("one");

        Assert.Equal(rows, Rows("spread"));
        Assert.Equal(16, result.GetProperty("runs").GetInt32());
        Assert.StartsWith(
            "run,repeat,timing.intervention_delay,timing.activation,regulator.design.max_delay,seed,status,settled_round,final_error,", rows[0], StringComparison.Ordinal);
        string[][] cells = [.. rows.Skip(1).Select(row => row.Split(','))];
        Assert.Equal(16, cells.DistinctBy(row => row[5]).Count());
        Assert.All(cells.Where(row => row[4] == "3"), row =>
            Assert.Equal(("converged", row[3] == "1" ? "true" : "false"), (row[6], row[9])));
        Assert.All(cells.Where(row => row is [_, _, "2", _, "0", ..]), row => Assert.NotEqual("converged", row[6]));

        string[] chosen = cells.Last(row => row is [_, _, "2", "0.5", "3", ..]), keys = rows[0].Split(',');
        (await Tool.RunAsync(folder.Path, ["run", Study, "--out", "alone",
            .. Enumerable.Range(2, 4).SelectMany(i => new[] { "--set", $"{keys[i]}={chosen[i]}" })])).Exited(0);
        JsonElement summary = JsonDocument.Parse(File.ReadAllText(folder["alone/summary.json"])).RootElement;
        Assert.Equal(int.Parse(chosen[7], CultureInfo.InvariantCulture), summary.GetProperty("settled_round").GetInt32());
        Assert.Equal(double.Parse(chosen[8], CultureInfo.InvariantCulture), summary.GetProperty("final_error").GetDouble());
    }

    [Fact]
    public async Task A_killed_sweep_resumes_to_the_same_rows_and_a_different_one_is_refused()
    {
        (await Sweep("whole", 12)).Exited(0);
        using (Tool killed = Tool.Start(folder.Path, ["sweep", Study, .. Grid, "--repeats", "10", "--out", "cut"]))
            await Tool.WaitUntilAsync(() => new FileInfo(folder["cut/runs.csv"]) is { Exists: true, Length: > 1500 });
        File.AppendAllText(folder["cut/runs.csv"], "17,2,0,0.");

        Assert.InRange((await Tool.RunAsync(folder.Path, "resume", "cut", "--json")).Exited(0).Json.GetProperty("resumed_after")
            .GetInt32(), 1, 80);
        Assert.Equal(80, (await Sweep("cut", 12, "--json")).Exited(0).Json.GetProperty("resumed_after").GetInt32());
        Assert.Contains(
            "other --set values", (await Sweep("cut", 12, "--set", "steer.rounds=9")).Exited(2).Errors, StringComparison.Ordinal);
        Assert.Equal(Rows("whole"), Rows("cut"));
    }

    [Fact]
    public async Task A_bad_value_is_refused_before_anything_is_written()
    {
        ToolResult result =
            (await Tool.RunAsync(folder.Path, "sweep", Study, "--vary", "timing.activation=0.5,7", "--out", "bad")).Exited(2);

        Assert.Contains("--vary timing.activation=7", result.Errors, StringComparison.Ordinal);
        Assert.False(Directory.Exists(folder["bad"]));
    }

    private Task<ToolResult> Sweep(string output, int repeats, params string[] more) =>
        Tool.RunAsync(folder.Path, ["sweep", Study, .. Grid, "--repeats", $"{repeats}", "--out", output, .. more]);

    // Without the columns of seconds, which differ from run to run.
    private string[] Rows(string output)
    {
        string[][] rows = [.. File.ReadLines(folder[$"{output}/runs.csv"]).Select(row => CommaOutsideQuotes().Split(row))];
        bool IsKept(string cell, int column) => !rows[0][column].StartsWith("seconds_", StringComparison.Ordinal);
        return [.. rows.Select(row => string.Join(',', row.Where(IsKept)))];
    }

    [GeneratedRegex(""",(?=(?:[^"]*"[^"]*")*[^"]*$)""")]
    private static partial Regex CommaOutsideQuotes();
}
