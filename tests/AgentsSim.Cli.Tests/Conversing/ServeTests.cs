using System.Text;
using System.Text.Json;
using AgentsSim.Cli.Conversing;
using AgentsSim.Common;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Conversing;

public class ServeTests
{
    private const string Reset = """{"reset": true}""", Step = """{"interventions": [9, 0.5, 1, 1, 1]}""";

    private static readonly string[] Unruly =
    [
        "timing={noise: 0.1, loss: 0.2, activation: 0.7, observation_delay: {uniform: [0, 2]}}",
        "events=[{round: 2, agents: ['1'], add: {d: -2}}, {round: 3, target: [1, 2, 3, 4, 5]}, {round: 4, budget: [-2, 2]}]",
    ];

    [Fact]
    public async Task The_caller_sees_what_our_own_regulator_would()
    {
        using var temp = new TempFolder();
        var folder = new RunFolder(temp.Path);
        await using var host = new SimulationHost();
        await host.RunAsync(
            ScenarioSource.Default.Load([.. Unruly, "regulator.policy=integral", "steer.rounds=12"]), new() { Folder = folder });
        RoundRecord[] ours = [.. TrajectoryReader.Read(folder.RegulatorLog)];
        static string LineOf(RoundRecord round) => JsonSerializer.Serialize(new { interventions = round.Interventions });

        (JsonElement[] replies, RunSummary summary) = await ServeAsync(Unruly, [Reset, .. ours.SkipLast(1).Select(LineOf)]);

        Assert.Equal(ours.Select(round => round.Actions), replies.Skip(1).Select(reply => Numbers(reply, "actions")));
        Assert.Equal(Core.JsonFile.Read<RunSummary>(folder.Summary).TotalError, summary.TotalError);
        Assert.False(summary.Certified);
    }

    [Fact]
    public async Task A_seed_gives_the_same_episode_with_the_same_events_wherever_it_falls()
    {
        static string[] Episode(string seed) => [$$"""{"reset": true, "seed": {{seed}}}""", .. Enumerable.Repeat(Step, 6)];

        (JsonElement[] replies, RunSummary summary) =
            await ServeAsync(Unruly, [.. ((string[])["7", "null", "8", "7", "null"]).SelectMany(Episode), Reset]);

        JsonElement[][] episodes = [.. replies.Skip(1).Chunk(7)];
        string[] ends = [.. episodes.Take(5).Select(episode => episode[^1].GetRawText())];
        Assert.Equal(ends[..2], ends[3..]);
        Assert.Equal(3, ends.Distinct().Count());
        Assert.Equal([4, 5.2, 5, 7, 7.5], Numbers(episodes[1][0], "target"));
        Assert.Equal([1, 2, 3, 4, 5], Numbers(episodes[1][3], "target"));
        Assert.Equal([2, 2, 2, 2, 2], Numbers(episodes[1][4].GetProperty("budget"), "max"));
        Assert.Equal([8, 8, 8, 8, 2, 2], episodes[1].Skip(1).Select(reply => Numbers(reply, "applied")[0]));
        Assert.Equal((6, 24, 4), (summary.SteerRounds, summary.ProbeRounds, summary.Segments.Count));
    }

    [Fact]
    public async Task The_episodes_before_the_last_are_summed_as_the_probe()
    {
        string[] episode = ["""{"reset": true, "seed": 7}""", .. Enumerable.Repeat(Step, 6)];

        (_, RunSummary summary) = await ServeAsync(Unruly, [.. episode, .. episode, .. episode]);

        Assert.Equal((2 * summary.TotalError, 2 * summary.TotalPaid), (summary.ProbeError, summary.ProbePaid));
    }

    [Fact]
    public async Task A_bad_line_gets_an_error_and_changes_nothing()
    {
        string[] bad =
        [
            "", "nonsense", "[1]", "{}", """{"reset": false}""", """{"reset": true, "seed": 1.5}""",
            """{"reset": true, "sed": 1}""", """{"interventions": [1, 2]}""",
            """{"interventions": [1, 1, NaN, 1, 1]}""", """{"interventions": [1, 1, 1e999, 1, 1]}""",
            """{"interventions": [1, 1, null, 1, 1]}""", """{"interventions": "AAAA"}""", """{"\ud800": 1}""",
            """{"interventions": [1, 1, 1, 1, 1], "reset": true}""", Step + new string(' ', 3 << 20), new string('[', 1000),
        ];

        (JsonElement[] plain, _) = await ServeAsync(Unruly, [Reset, Step, Step]);
        (JsonElement[] replies, _) = await ServeAsync(Unruly, [Step, Reset, Step, .. bad, Step]);

        ILookup<bool, string> isError =
            replies.ToLookup(reply => reply.TryGetProperty("error", out _), reply => reply.GetRawText());
        Assert.Equal(bad.Length + 1, isError[true].Count());
        Assert.Equal(plain.Select(reply => reply.GetRawText()), isError[false]);
    }

    [Fact]
    public async Task Play_that_overflows_waits_for_a_reset()
    {
        (JsonElement[] replies, RunSummary summary) =
            await ServeAsync(["game.w=1e9"], [Reset, .. Enumerable.Repeat(Step, 20), Reset]);

        Assert.Single(replies, reply => reply.TryGetProperty("diverged", out _));
        Assert.Contains("diverged", replies[^2].GetProperty("error").GetString(), StringComparison.Ordinal);
        Assert.Equal(0, replies[^1].GetProperty("round").GetInt32());
        Assert.Equal(RunStatus.Diverged, summary.Status);
    }

    [Fact]
    public void A_caller_that_reads_nothing_is_given_up()
    {
        using var full = new System.IO.Pipes.AnonymousPipeServerStream();
        using var lines = new JsonLines(new MemoryStream("{}\n"u8.ToArray()), full, CancellationToken.None) { Patience = 1 };

        Assert.Null(lines.Ask(new byte[1 << 22], longest: 100, _ => "heard"));
        Assert.True(lines.Gone.IsCancellationRequested);
        full.DisposeLocalCopyOfClientHandle();
    }

    [Fact]
    public void A_scenario_cannot_name_the_caller_as_its_policy() =>
        Assert.Throws<InputException>(() => ScenarioSource.Default.Load(["regulator.policy=caller"]));

    private static double[] Numbers(JsonElement reply, string key) => reply.GetProperty(key).Deserialize<double[]>();

    private static async Task<(JsonElement[], RunSummary)> ServeAsync(string[] sets, string[] said)
    {
        Scenario scenario = ScenarioSource.Default.Load(sets);
        scenario = scenario with { Regulator = scenario.Regulator.ForCaller() };
        using var output = new MemoryStream();
        using var lines = new JsonLines(new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', said))), output, default);
        await using var host = new SimulationHost();
        var caller = new LineCaller(lines, new(null, scenario.Regulator), scenario.Steer);
        RunSummary summary = (await host.RunAsync(scenario, new() { Caller = caller })).Summary;
        string[] replies = Encoding.UTF8.GetString(output.ToArray()).TrimEnd().Split('\n');
        return ([.. replies.Select(reply => JsonSerializer.Deserialize<JsonElement>(reply))], summary);
    }
}
