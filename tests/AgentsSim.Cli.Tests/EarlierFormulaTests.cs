using System.IO.Compression;
using System.Security.Cryptography;
using AgentsSim.Common;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Hosting.Sweeps;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests;

/// <summary>
/// The second release accepted a chained comparison and a stray '='. A new scenario may have neither, but the files that the
/// release wrote still play as they did.
/// </summary>
public sealed class EarlierFormulaTests : IDisposable
{
    // Of the trajectory that the second release recorded when it was not stopped.
    private const string RecordedHash = "3023d75feb127e217453790e523a38cb5fbaad9f07fa92ed43e75d31d7754153";
    private const string Warning = "An earlier release saved this formula";
    private const string Refusal = "comparisons cannot be chained";

    private readonly TempFolder temp = new();

    public EarlierFormulaTests() =>
        ZipFile.ExtractToDirectory(Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/v2/chained-formula.zip"), temp.Path);

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task A_stopped_run_is_reported_audited_and_carried_on_with_a_warning()
    {
        (await Tool.RunAsync(temp.Path, "report", "stopped")).Exited(0);
        Assert.Contains(Warning, File.ReadAllText(temp["stopped/report.html"]), StringComparison.Ordinal);

        ToolResult audited = await Tool.RunAsync(temp.Path, "audit", "stopped");
        Assert.Contains(Warning, audited.Exited(0).Errors, StringComparison.Ordinal);

        // The run's tolerance cannot be met, so it plays all its rounds and exits with 1.
        ToolResult resumed = await Tool.RunAsync(temp.Path, "resume", "stopped");
        Assert.Contains(Warning, resumed.Exited(1).Errors, StringComparison.Ordinal);
        Assert.Equal(RecordedHash, HashOf("stopped/trajectory.csv"));
    }

    [Fact]
    public async Task A_split_plays_the_same()
    {
        MemberFile Read(string name) => MemberFile.Read(temp[$"split/{name}.json"]);
        var parts = new Deployment(Read("regulator").Regulator, [Read("node-1").Node, Read("node-2").Node]);
        await using var host = new SimulationHost();

        await host.RunAsync(parts, new() { Folder = new(temp["played"]), AsksNodes = true });

        Assert.Equal(RecordedHash, HashOf("played/trajectory.csv"));
    }

    [Fact]
    public void A_saved_sweep_still_loads_and_a_new_one_of_the_same_text_does_not()
    {
        SweepPlan saved = SweepPlan.Read(temp["sweep"]);
        List<string> warnings = [];

        Assert.Equal(saved.Fingerprint, SweepPlanner.CheckCells(saved, warnings.Add, null, default).Fingerprint);
        Assert.Contains(warnings, warning => warning.Contains(Warning, StringComparison.Ordinal));
        AssertRefused(() => SweepPlanner.CheckCells(saved with { Fingerprint = "" }, warnings.Add, null, default));
    }

    [Fact]
    public void A_resolved_scenario_warns_once_however_often_it_is_saved_and_takes_no_new_chain()
    {
        var source = ScenarioSource.FromFile(temp["stopped/scenario.resolved.json"]);

        ResolvedScenario.Write(temp["again.json"], source.Load([]));

        Assert.Single(
            ResolvedScenario.Read(temp["again.json"]).Warnings, warning => warning.Contains(Warning, StringComparison.Ordinal));
        AssertRefused(() => source.Load(["game.response=u + (0 < x < 3)"]));
    }

    private static void AssertRefused(Action load) =>
        Assert.Contains(Refusal, Assert.Throws<InputException>(load).Message, StringComparison.Ordinal);

    private string HashOf(string name) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(temp[name])));
}
