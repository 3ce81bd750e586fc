using AgentsSim.Common;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>The key <c>hosting</c> changes how agents are run, and nothing that they do.</summary>
[Trait("Speed", "Slow")]
public class HostingTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Market = """
        game:
          q: {uniform: [0.8, 1.4]}
          w: -0.1
          d: 10
          spectral_radius: 0.5
          network: {generate: erdos-renyi, agents: 9, degree: 2}
        regulator: {target: 5, policy: integral, gain: 0.2}
        steer: {rounds: 150, tolerance: 0.05}
        """;

    private const string Unruly =
        "loss: 0.3, neighbor_delay: {uniform: [0, 3], per: message}, intervention_delay: {uniform: [0, 2], per: message}";

    private static readonly Dictionary<string, string[]> Variants = new()
    {
        ["lock step"] = [],
        ["one delay"] = ["timing={neighbor_delay: 2, activation: 0.6}"],
        ["late interventions"] = ["timing.intervention_delay=3"],
        ["a delay and no links"] = ["game={q: 1, w: 0, d: [1, 2, 3], network: {matrix: [[0,0,0],[0,0,0],[0,0,0]]}}",
            "regulator.gain=1", "timing.neighbor_delay=9"],
        ["loss"] = ["timing.loss=[0.5, 0.5, 0.5, 0.5, 1, 0, 0.5, 0.5, 0.5]"],
        ["every effect"] = [$"timing={{{Unruly}, activation: 0.8, inertia: 0.1, noise: 0.001}}"],
        ["round robin"] = ["timing.activation=round_robin"],
        ["timing that sets in within an episode"] =
            ["regulator={target: 5, probe: {restarts: false, rounds: 40}}", $"timing={{{Unruly}, during: steering}}"],
        ["a probe of many episodes"] = ["regulator={target: 5, probe: {restarts: true}}", "game.spectral_radius=3"],
        ["a formula, bounds, masks and events"] =
        [
            "game.parameters={own: 1}", "game.response=(d + u + w * s) / q + own * tanh(x) / 10", "game.bounds=[0, 6]",
            "privacy.mask={epsilon: 5, d: 1}", "timing.loss=0.2",
            "events=[{round: 5, add: {d: 1}}, {round: 9, agents: ['2'], set: {own: 3}}, " +
                "{round: 20, links: [['1', '7', 0.5]]}]",
        ],
    };

    public static TheoryData<string> VariantNames => [.. Variants.Keys];

    [Theory]
    [MemberData(nameof(VariantNames))]
    public async Task Actors_play_the_bits_of_packed_hosting_on_any_number_of_nodes(string variant)
    {
        Scenario scenario = Load(Variants[variant]);
        Played packed = await fixture.PlayAsync(scenario with { Hosting = HostingKind.Packed });

        foreach (int nodes in (int[])[1, 3])
        {
            Played actors = await fixture.PlayAsync((scenario with { Hosting = HostingKind.Actors }).On(nodes));

            Assert.Equal(packed.Bits, actors.Bits);
            Assert.Equal(packed.Summary.SettledRound, actors.Summary.SettledRound);
        }
    }

    [Theory]
    [MemberData(nameof(VariantNames))]
    public async Task A_checkpoint_of_either_hosting_resumes_on_the_other(string variant)
    {
        const int RoundsEach = 13;
        Scenario scenario = Load([.. Variants[variant], "record=summary", "steer.rounds=60"]);
        Played unbroken = await fixture.PlayAsync(scenario with { Hosting = HostingKind.Packed });
        using var temp = new TempFolder();
        List<RoundRecord> rounds = [];
        RunOutcome outcome;
        HostingKind hosting = HostingKind.Packed;

        do
        {
            hosting = hosting == HostingKind.Packed ? HostingKind.Actors : HostingKind.Packed;
            using var interrupt = new CancellationTokenSource();
            var watcher = new Watcher((round, _) =>
            {
                rounds.Add(round);
                if (rounds.Count % RoundsEach == 0)
                    interrupt.Cancel();
            });
            var options = new RunOptions { Folder = new(temp.Path), Watcher = watcher };
            outcome = await fixture.Host.RunAsync((scenario with { Hosting = hosting }).On(nodes: 2), options, interrupt.Token);
        }
        while (outcome.Summary.Status == RunStatus.Interrupted);

        Assert.Equal(unbroken.Bits, new Played(outcome, rounds, []).Bits);
    }

    [Theory]
    [InlineData(TimingMode.Rounds, 100, 5_000, HostingKind.Actors)]
    [InlineData(TimingMode.Rounds, 100, 5_001, HostingKind.Packed)]
    [InlineData(TimingMode.Rounds, 10_000, 0, HostingKind.Actors)]
    [InlineData(TimingMode.Rounds, 10_001, 0, HostingKind.Packed)]
    [InlineData(TimingMode.Free, 10_000, 80_000, HostingKind.Actors)]
    public void Auto_takes_actors_for_a_small_game_and_for_free_mode(
        TimingMode mode, int agents, int links, HostingKind chosen) =>
        Assert.Equal(chosen, HostingChoice.For(HostingKind.Auto, mode, agents, links));

    [Theory]
    [InlineData("hosting=auto", HostingKind.Packed)]
    [InlineData("hosting=actors", HostingKind.Actors)]
    [InlineData("timing.mode=free", HostingKind.Actors)]
    public void Sweeps_and_serve_take_packed_unless_actors_are_asked_for_or_needed(string setting, HostingKind chosen) =>
        Assert.Equal(chosen, Load([setting]).PreferringPacked().ChosenHosting);

    [Fact]
    public void Free_mode_refuses_packed_hosting()
    {
        InputException refusal = Assert.Throws<InputException>(() => Load(["timing.mode=free", "hosting=packed"]));

        Assert.Contains(HostingChoice.FreeModeNeedsActors, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("auto", HostingKind.Actors)]
    [InlineData("packed", HostingKind.Packed)]
    public async Task The_summary_the_resolved_scenario_and_a_nodes_file_hold_the_hosting(string asked, HostingKind chosen)
    {
        using var temp = new TempFolder();
        Scenario scenario = Load([$"hosting={asked}"]);
        var files = MemberFiles.Of(scenario, Topology.Launched(2));

        RunOutcome outcome = await fixture.Host.RunAsync(scenario, new());
        ResolvedScenario.Write(temp["scenario.json"], scenario);
        files.WriteTo(temp.Path);

        Assert.Equal(chosen, outcome.Summary.Hosting);
        Assert.Equal(scenario.Hosting, ResolvedScenario.Read(temp["scenario.json"]).Hosting);
        Assert.Equal(chosen, MemberFile.Read(files.Nodes[1].PathIn(temp.Path)).Node.Hosting);

        // Under auto it would tell the regulator something of the number of links.
        Assert.DoesNotContain(
            $"{chosen}", File.ReadAllText(files.Regulator.PathIn(temp.Path)), StringComparison.OrdinalIgnoreCase);
    }

    private static Scenario Load(string[] settings) => new ScenarioSource(Market, "market", folder: "").Load(settings);
}
