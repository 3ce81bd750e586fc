using AgentsSim.Cli.Running;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Tests.Cluster;

/// <summary>What <c>node</c> does with the folder that it is given. The regulator runs alone here, on any free port.</summary>
[Collection(Sample.Collection)]
public sealed class MemberFolderTests : IDisposable
{
    private readonly TempFolder temp = new();

    public MemberFolderTests() => Split();

    private RunFolder Folder => new(temp["regulator-out"]);

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Missing_nodes_are_named_with_exit_3_and_resume_waits_for_them_again()
    {
        await Assert.ThrowsAsync<MachineException>(RunAloneAsync);

        ToolResult result = (await Tool.RunAsync(temp.Path, "resume", Folder.Root)).Exited(3);

        Assert.Contains("node-1, node-2 did not join within 1 s", result.Errors);
    }

    [Fact]
    public async Task A_new_split_may_use_the_folder_only_while_it_holds_no_checkpoint()
    {
        await Assert.ThrowsAsync<MachineException>(RunAloneAsync);
        Split();
        await Assert.ThrowsAsync<MachineException>(RunAloneAsync);

        const string Work = "AgentsSim checkpoint\nhours of work";
        string checkpoint = temp.Write("regulator-out/checkpoints/regulator.checkpoint", Work);
        Split();

        Assert.Contains("already holds results", (await Assert.ThrowsAsync<InputException>(RunAloneAsync)).Message);
        Assert.Equal(Work, File.ReadAllText(checkpoint));
    }

    private void Split() => MemberFiles.Of(Sample.Load(), Topology.Launched(2)).WriteTo(temp.Path);

    private Task RunAloneAsync() =>
        new MemberSession(new(json: false), temp["regulator.json"], listen: null, insecure: false, wait: "1")
            .RunAsync(Folder, force: false, default);
}
