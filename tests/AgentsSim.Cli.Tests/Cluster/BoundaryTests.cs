using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using AgentsSim.Core;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Cluster;

/// <summary>What reaches the regulator's process, byte by byte.</summary>
[Collection(Sample.Collection)]
public sealed class BoundaryTests : IDisposable
{
    private const long Seed = 7_310_575_178_854_003_301;

    // An agent broadcasts its starting action, so this marker does cross, and the search must find it.
    private const double Planted = 3.14271828182845;

    private static readonly double[] Q = [1.01234567890123, 1.23456789012341, 0.87654321098765, 1.35791357913579];
    private static readonly double[] W = [-0.41421356237309, -0.73205080756887, -0.23606797749979, -0.64575131106459];
    private static readonly double[] D = [11.2358132134558, 8.97932384626433, 9.86960440108935, 7.38905609893065];
    private static readonly double[] Weights = [0.30102999566398, 0.47712125471966, 0.69897000433601, 0.84509804001425];

    private readonly TempFolder temp = new();

    // Every member stands behind a proxy, so nothing reaches the regulator unseen, whichever side has called.
    private readonly Proxy regulator = new();
    private readonly Proxy first = new();
    private readonly Proxy second = new();

    public void Dispose()
    {
        regulator.Dispose();
        first.Dispose();
        second.Dispose();
        temp.Dispose();
    }

    [Fact]
    public async Task No_private_marker_reaches_the_regulator_and_a_planted_one_is_found()
    {
        await PlayBehindProxiesAsync();

        double[] secrets = [.. Q, .. W, .. D, .. Weights];
        byte[] wire = [.. regulator.Traffic, .. first.Traffic, .. second.Traffic];
        byte[] files = RegulatorsFiles();
        Assert.True(Holds(regulator.Traffic, Planted));
        Assert.DoesNotContain(secrets, secret => Holds(wire, secret) || Holds(files, secret));
        Assert.False(Holds([.. wire, .. files], Seed, Seed.ToString(CultureInfo.InvariantCulture)));

        // Each secret is in exactly one node's file.
        byte[][] nodeFiles = [File.ReadAllBytes(temp["node-1.json"]), File.ReadAllBytes(temp["node-2.json"])];
        Assert.All(secrets, secret => Assert.Single(nodeFiles, file => Holds(file, secret)));

        var census = JsonFile.Read<BoundaryRecord>(new RunFolder(temp["regulator-out"]).Boundary);
        Assert.All(["ActionBatch", "Hello", "Heartbeat", "Join"],
            kind => Assert.Contains(census.Messages, count => count.Kind == kind));
    }

    [Fact]
    public async Task Under_totals_no_action_or_intervention_reaches_the_regulator_and_each_node_keeps_its_own()
    {
        await PlayBehindProxiesAsync(
            "--set", "regulator.sees=totals", "--set", "regulator.step=0.7310585786",
            "--set", "regulator.caps=[{name: all, max: 30}]");

        Scenario open = new ScenarioSource(Scenario(), "markers", "").Load(
            ["regulator.policy=self_tuning", "regulator.step=0.7310585786"]);
        Dictionary<string, string[]> whole = ColumnsOf(await Sample.UndisturbedAsync(open));
        Dictionary<string, string[]>[] parts =
            [ColumnsOf(Sample.TrajectoryIn(temp["node-1-out"])), ColumnsOf(Sample.TrajectoryIn(temp["node-2-out"]))];
        string[] ofAgents = [.. whole.Keys.Where(name => name[..2] is "x_" or "u_")];
        Assert.All(ofAgents, name => Assert.Equal(whole[name], Assert.Single(parts, part => part.ContainsKey(name))[name]));

        // Round numbers, such as a target that has been reached, are left out.
        double[] played =
        [
            .. ofAgents.SelectMany(name => whole[name].Take(40)).Where(cell => cell.Length > 14 && !cell.Contains("0.7310585"))
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
        ];
        byte[] ofRegulator = [.. regulator.Traffic, .. RegulatorsFiles()];
        Assert.True(played.Length > 250);
        Assert.DoesNotContain(played, value => Holds(ofRegulator, value));

        // Neighbors do hear of each other's actions, and there the same search finds them.
        byte[] betweenNodes = [.. first.Traffic, .. second.Traffic];
        Assert.Contains(played, value => Holds(betweenNodes, value));

        var census = JsonFile.Read<BoundaryRecord>(new RunFolder(temp["regulator-out"]).Boundary);
        Assert.Contains(census.Messages, count => count is { Kind: "MaskedShares", Bytes: > 0 });
        Assert.All(census.Messages, count => Assert.Equal(0, count.Values));

        string[] totals = ColumnsOf(File.ReadAllBytes(temp["regulator-out/caps.csv"]))["total_all"];
        Assert.Equal(4 + 5 + 6 + 7, double.Parse(totals[^1], CultureInfo.InvariantCulture), 1e-5);
    }

    private async Task PlayBehindProxiesAsync(params string[] options)
    {
        (string Name, Proxy Proxy)[] members = [("regulator", regulator), ("node-1", first), ("node-2", second)];
        string hosts = string.Join(',', members.Select(member => $"127.0.0.1:{member.Proxy.Port}"));
        temp.Write("markers.yaml", Scenario());
        (await Tool.RunAsync(temp.Path, ["split", "markers.yaml", "--nodes", "2", "--out", ".", "--hosts", hosts, .. options]))
            .Exited(0);
        File.Delete(temp["markers.yaml"]);

        ToolResult[] ends = await Task.WhenAll(members.Select(member =>
            Tool.RunAsync(
                temp.Path, "node", member.Name + ".json", "--listen", $"127.0.0.1:{member.Proxy.MemberPort}", "--json")));

        Assert.All(ends, end => Assert.Equal(1, end.Exited(0).Json.GetProperty("format_version").GetInt32()));
    }

    private byte[] RegulatorsFiles() =>
    [
        .. Directory.GetFiles(temp["regulator-out"], "*", SearchOption.AllDirectories).Append(temp["regulator.json"])
            .SelectMany(File.ReadAllBytes),
    ];

    private static Dictionary<string, string[]> ColumnsOf(byte[] csv)
    {
        string[][] rows = [.. Encoding.UTF8.GetString(csv).TrimEnd().Split('\n').Select(row => row.Split(','))];
        return rows[0].Index().ToDictionary(name => name.Item, name => rows[1..].Select(row => row[name.Index]).ToArray());
    }

    private static string Scenario() => FormattableString.Invariant($$"""
        seed: {{Seed}}
        game:
          q: {{List(Q)}}
          w: {{List(W)}}
          d: {{List(D)}}
          x0: [{{Planted}}, 1, 2, 3]
          network:
            matrix: [[0, {{Weights[0]}}, 0, 0], [0, 0, {{Weights[1]}}, 0], [0, 0, 0, {{Weights[2]}}], [{{Weights[3]}}, 0, 0, 0]]
        regulator:
          target: [4, 5, 6, 7]
        """);

    private static string List(double[] values) =>
        $"[{string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)))}]";

    private static bool Holds(byte[] bytes, double marker) =>
        Holds(bytes, BitConverter.DoubleToInt64Bits(marker), Math.Abs(marker).ToString(CultureInfo.InvariantCulture)[..12]);

    // In either byte order, and as text.
    private static bool Holds(byte[] bytes, long bits, string text)
    {
        byte[][] forms =
        [
            BitConverter.GetBytes(bits), BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(bits)),
            Encoding.UTF8.GetBytes(text), Encoding.Unicode.GetBytes(text),
        ];
        return forms.Any(form => bytes.AsSpan().IndexOf(form) >= 0);
    }
}
