using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests;

public class InitTests
{
    [Fact]
    public async Task Init_writes_an_example_with_its_schema_and_never_overwrites_it_unasked()
    {
        using var folder = new TempFolder();
        (await Tool.RunAsync(folder.Path, "init", "complements")).Exited(0);
        Assert.Equal(
            File.ReadAllText(Repository.PathOf("config/complements.yaml")), File.ReadAllText(folder["complements.yaml"]));
        Assert.True(File.Exists(folder["scenario.schema.json"]));

        folder.Write("complements.yaml", "my edits");
        Assert.Contains(
            "--force", (await Tool.RunAsync(folder.Path, "init", "complements")).Exited(2).Errors, StringComparison.Ordinal);
        Assert.Equal("my edits", File.ReadAllText(folder["complements.yaml"]));
    }

    [Fact]
    public async Task Every_example_does_what_its_comments_say()
    {
        await using var host = new SimulationHost();
        async Task<RunSummary> RunAsync(string name, params string[] sets) =>
            (await host.RunAsync(ScenarioSource.Example(name).Load(sets), new())).Summary;

        foreach (string name in new[] { "cournot", "cournot-budget", "cournot-unstable", "complements", "privacy" })
            Assert.True(await RunAsync(name) is { Status: RunStatus.Converged, Certified: true }, name);
        Assert.True(await RunAsync("saturation") is { Status: RunStatus.Converged, Certified: true, SaturatedRounds: > 2 });
        Assert.True(await RunAsync("million", "game.network.agents=2000") is { Status: RunStatus.Converged, Certified: true });
    }
}
