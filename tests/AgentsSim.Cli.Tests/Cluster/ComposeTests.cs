using AgentsSim.Core;
using AgentsSim.Regulator.Recording;
using YamlDotNet.Serialization;

namespace AgentsSim.Cli.Tests.Cluster;

/// <summary>The compose file's services as processes: its commands, each with only its own mounts, over mutual TLS.</summary>
[Collection(Sample.Collection)]
public sealed class ComposeTests : IDisposable
{
    private static readonly string[] Members = ["regulator", "node-1", "node-2", "node-3"];

    private readonly TempFolder temp = new();
    private readonly Dictionary<string, Tool> running = [];
    private readonly Dictionary<string, Service> services = new DeserializerBuilder().IgnoreUnmatchedProperties()
        .WithNamingConvention(YamlDotNet.Serialization.NamingConventions.LowerCaseNamingConvention.Instance).Build()
        .Deserialize<ComposeFile>(File.ReadAllText(Repository.PathOf("docker/compose.yaml"))).Services;

    public void Dispose()
    {
        foreach (Tool member in running.Values)
            member.Dispose();
        temp.Dispose();
    }

    [Fact]
    public void Each_service_mounts_only_its_own_file_and_volume()
    {
        Assert.Equal(Members, services.Keys);
        Assert.All(Members, name => Assert.Equal(
            [$"./deploy/{name}.json:/deploy/{name}.json:ro", $"{name}:/data"], services[name].Volumes));
    }

    [Fact]
    public async Task The_services_survive_a_restart_and_play_the_trajectory_of_one_process()
    {
        string hosts = string.Join(',', Sample.FreePorts(Members.Length).Select(port => $"127.0.0.1:{port}"));
        (await Tool.RunAsync(
            temp.Path, "split", temp.Write("game.yaml", Sample.Text), "--set", Sample.Endless, "--nodes", "3", "--out", "deploy",
            "--hosts", hosts, "--tls")).Exited(0);
        foreach (string name in Members.Reverse())
            Up(name);

        var results = new RunFolder(temp["regulator/data/run"]);
        await KillAfterProgressAsync("node-2", results.TrajectoryCsv);
        Up("node-2");
        await KillAfterProgressAsync("regulator", results.TrajectoryCsv);
        string length = Sample.EndSoon(results.Root, temp["deploy/regulator.json"], file => file["regulator"]!["steer"]!);
        Up("regulator");

        // Noise keeps the run from converging, and any exit code but 0 would have Docker start the service again.
        foreach (string name in Members)
            (await running[name].EndAsync()).Exited(0);
        Assert.Equal(RunStatus.NotConverged, JsonFile.Read<RunSummary>(results.Summary).Status);
        Assert.Equal(await Sample.UndisturbedAsync(Sample.Load(length)), Sample.TrajectoryIn(results.Root));
    }

    private static long SizeOf(string path) => File.Exists(path) ? new FileInfo(path).Length : 0;

    private async Task KillAfterProgressAsync(string name, string trajectory)
    {
        long goal = SizeOf(trajectory) + 100_000;
        await Tool.WaitUntilAsync(() => SizeOf(trajectory) > goal || running.Values.Any(member => member.Process.HasExited));
        running[name].Dispose();
    }

    // A folder named after the service stands for its container's root.
    private void Up(string name)
    {
        foreach (string[] mount in services[name].Volumes.Select(volume => volume.Split(':'))
            .Where(mount => mount[0].StartsWith('.')))
            temp.Write(name + mount[1], File.ReadAllText(temp[mount[0]]));
        running[name] = Tool.Start(temp[name], [.. services[name].Command.Select(word => word.TrimStart('/'))]);
    }

    private sealed class ComposeFile
    {
        public Dictionary<string, Service> Services { get; init; } = [];
    }

    private sealed class Service
    {
        public string[] Command { get; init; } = [];
        public string[] Volumes { get; init; } = [];
    }
}
