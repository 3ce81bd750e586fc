using AgentsSim.Cli.Running;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Cluster;

[Collection(Sample.Collection)]
public sealed class NodeSecretTests : IDisposable
{
    private static readonly Scenario Masked = Sample.Load("privacy.mask={epsilon: 1, d: 1}");
    private readonly TempFolder temp = new();
    private readonly MemberFiles files = Split();

    public NodeSecretTests() => OwnFiles.Track(Folder.Root);

    private RunFolder Folder => new(temp["out"]);

    private string SecretPath => NodeSecret.PathIn(Folder, files.Nodes[0]);

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Each_node_of_each_deployment_draws_its_own_and_finds_it_again()
    {
        files.WriteTo(temp.Path);
        MemberFile[] read = [.. files.Nodes.Select(file => MemberFile.Read(file.PathIn(temp.Path)))];
        byte[][] drawn = [.. read.Select(SecretOf)];

        Assert.All(read, file => Assert.Empty(file.Node!.MaskSecret));
        Assert.Distinct(drawn.Concat([Masked.MaskSecret, SecretOf(Split().Nodes[0])]).Select(Convert.ToHexString));
        Assert.Equal(drawn, read.Select(SecretOf));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(SecretPath));
    }

    [Fact]
    public void A_file_that_holds_a_secret_keeps_it()
    {
        MemberFile file = MemberFiles.Of(Masked, Topology.Launched(2)).Nodes[0];

        Assert.Equal(Masked.MaskSecret, SecretOf(file));
        Assert.False(File.Exists(NodeSecret.PathIn(Folder, file)));
    }

    [Fact]
    public void A_node_that_has_played_does_not_draw_again()
    {
        SecretOf(files.Nodes[0]);
        Directory.CreateDirectory(Folder.Checkpoints);
        temp.Write("out/checkpoints/node-1.40.checkpoint", "AgentsSim checkpoint\n");
        File.Delete(SecretPath);

        Assert.Contains("is missing", Assert.Throws<InputException>(() => SecretOf(files.Nodes[0])).Message);
        Assert.False(File.Exists(SecretPath));
    }

    [Fact]
    public void Another_secret_in_its_place_is_refused()
    {
        SecretOf(files.Nodes[0]);
        SecretOf(files.Nodes[1]);
        File.Copy(NodeSecret.PathIn(Folder, files.Nodes[1]), SecretPath, overwrite: true);

        Assert.Contains("not the secret", Assert.Throws<InputException>(() => SecretOf(files.Nodes[0])).Message);
    }

    [Fact]
    public void No_mask_is_drawn_without_a_secret() => Assert.Throws<ArgumentException>(() => Masking.For(Masked.Mask!, [], 0));

    [Fact]
    public async Task Force_leaves_the_secret_alone()
    {
        files.WriteTo(temp.Path);
        byte[] drawn = SecretOf(files.Nodes[0]);
        var session = new MemberSession(new(json: false), temp["node-1.json"], listen: null, insecure: false, wait: "1");

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => session.RunAsync(Folder, force: true, new(canceled: true)));

        Assert.Equal(drawn, SecretOf(files.Nodes[0]));
    }

    private static MemberFiles Split() => MemberFiles.Of(Masked, Topology.Launched(2)).WithoutSecrets();

    private byte[] SecretOf(MemberFile file) => NodeSecret.Supply(file, Folder, _ => { }).Node!.MaskSecret;
}
