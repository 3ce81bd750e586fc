using AgentsSim.Cli.Running;
using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Tests;

/// <summary><c>resume --hosting</c>, on the checkpoints of both earlier releases.</summary>
public class ResumeHostingTests
{
    [Theory]
    [InlineData("v1/stopped-probing")]
    [InlineData("v1/stopped-steering")]
    [InlineData("v2/stopped-diagonal")]
    [InlineData("v2/stopped-mean-square")]
    public async Task Either_hosting_plays_the_same_and_a_change_is_noted(string fixture)
    {
        Resumed usual = await ResumeAsync(fixture, hosting: null);
        Resumed changed = await ResumeAsync(fixture, HostingKind.Packed);

        Assert.Equal(usual.Trajectory, changed.Trajectory);
        Assert.Equal(HostingKind.Actors, usual.Summary.Hosting);
        Assert.Equal(HostingKind.Packed, changed.Summary.Hosting);
        string added = Assert.Single(changed.Summary.Warnings.Except(usual.Summary.Warnings));
        Assert.StartsWith("The hosting was changed", added, StringComparison.Ordinal);
    }

    private static async Task<Resumed> ResumeAsync(string fixture, HostingKind? hosting)
    {
        using var temp = new TempFolder();
        string stored = Repository.PathOf($"tests/AgentsSim.Cli.Tests/Fixtures/{fixture}");
        foreach (string file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
            File.Copy(file, temp.Write(Path.GetRelativePath(stored, file), ""), overwrite: true);
        var folder = new RunFolder(temp.Path);

        await new RunSession(new(json: true), new(), live: false) { Hosting = hosting }.ResumeAsync(folder, default);

        return new(File.ReadAllText(folder.TrajectoryCsv), JsonFile.Read<RunSummary>(folder.Summary));
    }

    private sealed record Resumed(string Trajectory, RunSummary Summary);
}
