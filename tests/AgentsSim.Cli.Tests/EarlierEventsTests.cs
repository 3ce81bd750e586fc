using AgentsSim.Cli.Running;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests;

/// <summary>
/// The second release stored a value for each agent of a shock or a goal, and gave the regulator the whole timing. Its files
/// still play the trajectory that it recorded.
/// </summary>
public sealed class EarlierEventsTests : IDisposable
{
    private static readonly string Fixtures = Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/v2");

    private readonly TempFolder temp = new();

    private static string Recorded => File.ReadAllText(Path.Combine(Fixtures, "events-trajectory.csv"));

    private RunFolder Folder => new(temp.Path);

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(HostingKind.Actors)]
    [InlineData(HostingKind.Packed)]
    public async Task A_checkpoint_is_carried_on(HostingKind hosting)
    {
        CopyStoppedRun();

        await new RunSession(new(json: true), new(), live: false) { Hosting = hosting }.ResumeAsync(Folder, default);

        Assert.Equal(Recorded, File.ReadAllText(Folder.TrajectoryCsv));
    }

    [Fact]
    public void A_launched_regulator_can_read_the_checkpoint_and_only_then_gets_a_hash_of_the_timing()
    {
        CopyStoppedRun();
        Scenario scenario = ResolvedScenario.Read(Folder.Scenario);
        MemberFile file = MemberFiles.Of(scenario, Topology.Launched(1), resumed: Folder).Regulator;
        file.WriteTo(Folder.Nodes);

        RegulatorSetup setup = MemberFile.Read(file.PathIn(Folder.Nodes)).Regulator!;

        Assert.Equal(9, RunCheckpoint.Find(Folder, setup)!.State.SteerRounds);
        MemberFile fresh = MemberFiles.Of(scenario, Topology.Launched(1), resumed: new(temp["new"])).Regulator;
        Assert.Null(fresh.Regulator!.FormerFingerprint);
    }

    [Fact]
    public async Task A_split_plays_the_same_and_its_mixed_signs_still_deny_the_certificate()
    {
        MemberFile Read(string name) => MemberFile.Read(Path.Combine(Fixtures, "split", name + ".json"));
        var parts = new Deployment(Read("regulator").Regulator!, [Read("node-1").Node!, Read("node-2").Node!]);
        await using var host = new SimulationHost();

        RunOutcome outcome = await host.RunAsync(parts, new() { Folder = Folder, AsksNodes = true });

        Assert.Equal(Recorded, File.ReadAllText(Folder.TrajectoryCsv));
        Assert.Contains("links of both signs", outcome.Design!.WhyNotCovered(outcome.KnownFeatures!));
    }

    private void CopyStoppedRun()
    {
        string run = Path.Combine(Fixtures, "stopped-events");
        foreach (string file in Directory.GetFiles(run, "*", SearchOption.AllDirectories))
            File.Copy(file, temp.Write(Path.GetRelativePath(run, file), ""), overwrite: true);
    }
}
