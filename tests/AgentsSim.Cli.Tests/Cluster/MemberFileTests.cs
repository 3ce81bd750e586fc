using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using AgentsSim.Common;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Scenarios;
using CsCheck;

namespace AgentsSim.Cli.Tests.Cluster;

public sealed class MemberFileTests : IDisposable
{
    private static readonly JsonSerializerOptions WithInfinity =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private static readonly Scenario Masked = Sample.Load("privacy.mask={epsilon: 1, d: 1}", "regulator.budget=[-50, 50]");
    private static readonly Deadlines Deadlines = new(Sample.Patience);
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(12)]
    [InlineData(40_000)]
    public void Files_read_back_exactly_and_long_arrays_are_packed(int agents)
    {
        Scenario scenario = Sample.Load($"game.network.agents={agents}", "regulator={target: 5, design: {method: diagonal}}");
        var files = MemberFiles.Of(scenario, Topology.Launched(2));
        files.WriteTo(temp.Path);

        foreach (MemberFile file in files.All)
        {
            MemberFile read = MemberFile.Read(file.PathIn(temp.Path));
            Assert.Equal(JsonSerializer.Serialize(file, WithInfinity), JsonSerializer.Serialize(read, WithInfinity));
            Assert.InRange(new FileInfo(file.PathIn(temp.Path)).Length, 1, 4000 + (30 * agents));
        }
    }

    [Fact]
    public void Only_its_owner_can_read_a_file_with_parameters_or_a_key()
    {
        MemberFiles.Of(Masked, Topology.Launched(1)).WriteTo(temp["plain"]);
        MemberFiles.Of(Masked, Topology.Launched(1) with { Protection = Protection.Tls }).WriteTo(temp["tls"]);

        foreach (string name in (string[])["plain/node-1.json", "tls/node-1.json", "tls/regulator.json"])
        {
            Assert.True(MemberFile.Read(temp[name]).IsPrivate);
            if (!OperatingSystem.IsWindows())
                Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(temp[name]));
        }
    }

    [Theory]
    [InlineData("node-1", "node.agents.q", "[1]", "node.agents.q must hold")]
    [InlineData("node-1", "node.links.row_starts", "[]", "node.links.row_starts")]
    [InlineData("node-1", "node.peers", "[]", "neither here nor imported")]
    [InlineData("node-1", "node.agents.d", """{"count": 1000000000000, "zlib": []}""", "$.node.agents.d")]
    [InlineData("node-1", "node.agents.d", """{"count": 6, "zlib": ["AAAA"]}""", "$.node.agents.d")]
    [InlineData("node-1", "address", "\"no host\"", "$.address")]
    [InlineData("node-1", "format_version", "3", "Update AgentsSim")]
    [InlineData("node-1", "tls", """{"authority": "", "certificate": "", "private_key": ""}""", "certificate")]
    [InlineData("regulator", "regulator.agents_of_node", "[[0], [0]]", "agents_of_node")]
    [InlineData("regulator", "regulator.brief.play", "null", "its timing")]
    [InlineData("regulator", "regulator.brief.play.calm_rounds", "0", "regulator.brief.play has")]
    [InlineData("regulator", "regulator", "null", "either 'regulator' or 'node'")]
    public void A_wrong_edit_is_named(string member, string key, string value, string expected)
    {
        MemberFiles.Of(Masked, Topology.Launched(2)).WriteTo(temp.Path);
        JsonNode root = JsonNode.Parse(File.ReadAllText(temp[member + ".json"]))!;
        string[] steps = key.Split('.');
        steps[..^1].Aggregate(root, (node, step) => node[step]!)[steps[^1]] = JsonNode.Parse(value);

        var error = Assert.Throws<InputException>(() => MemberFile.Read(temp.Write("edited.json", root.ToJsonString())));

        Assert.Contains("edited.json", error.Message);
        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public void Any_value_in_any_place_gives_a_file_or_a_clear_error()
    {
        Scenario eventful = Sample.Load(
            "privacy.mask={epsilon: 1, d: 1}", "regulator.budget=[-50, 50]",
            "events=[{round: 1, add: {d: 1}, target: 5}, {round: 2, add: {d: {uniform: [0, 1]}}, budget: 60}]");
        MemberFiles.Of(eventful, Topology.Launched(2)).WriteTo(temp.Path);
        static IEnumerable<JsonNode> Inside(JsonNode? node) =>
            (node switch { JsonObject map => map.Select(pair => pair.Value), JsonArray list => list.Take(2), _ => [] })
            .OfType<JsonNode>().SelectMany(child => Inside(child).Prepend(child));
        string[] values = ["null", "-1", "0", "99", "2147483647", "1e400", "\"NaN\"", "[]", "[null]", "{}", "true"];

        Gen.Select(Gen.Bool, Gen.Int[0, 9999], Gen.Int[0, values.Length - 1]).SampleSeeded((regulator, place, value) =>
        {
            JsonNode root = JsonNode.Parse(File.ReadAllText(temp[regulator ? "regulator.json" : "node-2.json"]))!;
            JsonNode[] places = [.. Inside(root)];
            places[place % places.Length].ReplaceWith(JsonNode.Parse(values[value]));
            Exception? error = Record.Exception(() => MemberFile.Read(temp.Write("edited.json", root.ToJsonString())));
            Assert.True(error is null or InputException, error?.ToString());
        }, count: 800);
    }

    [Fact]
    public async Task Files_of_version_1_still_play_their_run()
    {
        string folder = Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/v1/split");
        MemberFile[] files = [.. ((string[])["regulator", "node-1", "node-2"])
            .Select(name => MemberFile.Read(Path.Combine(folder, name + ".json")))];
        await using var host = new SimulationHost();

        var outcome =
            await host.RunAsync(new Deployment(files[0].Regulator!, [files[1].Node!, files[2].Node!]), new());

        Assert.Equal((2, 0.9, 1.0),
            (files[1].Node!.Timing.NeighborDelay.Max, files[1].Node!.Timing.Activation[0], files[1].Node!.Mask!.D));
        Assert.Equal([4, 5.2, 5, 7, 7.5], outcome.Actions.Select(action => Math.Round(action, 4)));
        Assert.Equal("regulator", MemberPlan.Find(new(folder))!.Member);
    }

    [Theory]
    [InlineData(null, false, false, (int)Protection.None)]
    [InlineData(null, true, false, (int)Protection.Tls)]
    [InlineData("localhost,[::1]", false, false, (int)Protection.None)]
    [InlineData("a.example,b.example", false, false, (int)Protection.Tls)]
    [InlineData("192.0.2.1,192.0.2.2:9", false, true, (int)Protection.Insecure)]
    public void Anything_beyond_loopback_gets_TLS_unless_it_is_declined(string? hosts, bool tls, bool insecure, int expected) =>
        Assert.Equal((Protection)expected, Topology.Of(1, hosts, Topology.DefaultPort, tls, insecure).Protection);

    [Theory]
    [InlineData("a.example", "List 2")]
    [InlineData("a.example,a.example:7400", "twice")]
    [InlineData("a.example,0.0.0.0", "cannot call")]
    [InlineData("a.example,127.0.0.1", "mixes loopback")]
    [InlineData("a.example,b.example:70000", "not an address")]
    [InlineData("a.example,10.1", "not an address")]
    [InlineData("a.example,b\"}", "not an address")]
    public void Hosts_that_cannot_work_are_refused(string hosts, string expected) =>
        Assert.Contains(
            expected, Assert.Throws<InputException>(() => Topology.Of(1, hosts, Topology.DefaultPort, false, false)).Message);

    [Fact]
    public void A_file_without_a_certificate_stays_on_loopback_unless_told_otherwise()
    {
        MemberFile file = MemberFiles.Of(Masked, Topology.Launched(1)).Nodes[0];
        var elsewhere = new Endpoint("192.0.2.1", 7400);

        Assert.Throws<InputException>(() => file.Settings(Deadlines, listen: elsewhere));
        Assert.Throws<InputException>(() => (file with { Address = elsewhere }).Settings(Deadlines, listen: file.Address));
        Assert.Throws<InputException>(() => (file with { RegulatorAddress = elsewhere }).Settings(Deadlines));
        Assert.Equal(elsewhere, file.Settings(Deadlines, elsewhere, insecure: true).Listen);
    }
}
