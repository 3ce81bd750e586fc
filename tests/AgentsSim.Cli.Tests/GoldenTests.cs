namespace AgentsSim.Cli.Tests;

/// <summary>A scenario and seed keep their trajectory from one release to the next, byte for byte.</summary>
public sealed class GoldenTests : IDisposable
{
    private static readonly string Golden = Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/golden");

    private readonly TempFolder temp = new();

    public static TheoryData<string> Scenarios =>
        [.. Directory.GetFiles(Golden, "*.yaml").Select(Path.GetFileNameWithoutExtension).Order()];

    public void Dispose() => temp.Dispose();

    [Theory]
    [MemberData(nameof(Scenarios))]
    public async Task A_scenario_gives_its_recorded_trajectory(string name)
    {
        ToolResult result = await Tool.RunAsync(temp.Path, "run", Path.Combine(Golden, name + ".yaml"), "--out", "out");

        Assert.InRange(result.ExitCode, 0, 1);
        Assert.Equal(File.ReadAllText(Path.Combine(Golden, name + ".csv")), File.ReadAllText(temp["out/trajectory.csv"]));
    }
}
