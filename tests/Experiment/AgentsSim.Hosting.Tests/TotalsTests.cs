using System.Globalization;
using System.Numerics;
using System.Text.Json;
using AgentsSim.Agents.Meters;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>A regulator that sees only totals steers exactly as one that sees the actions.</summary>
[Trait("Speed", "Slow")]
public sealed class TotalsTests(HostFixture fixture) : IClassFixture<HostFixture>, IDisposable
{
    private const string Game = """
        seed: 7
        hosting: packed
        game:
          q: {uniform: [0.8, 1.4]}
          w: -0.15
          d: {uniform: [6, 12]}
          network: {generate: random-regular, agents: 12, degree: 4}
        regulator: {target: {uniform: [4, 8]}, policy: self_tuning, budget: 12}
        steer: {rounds: 1500}
        """;

    private const string Unruly =
        "timing={neighbor_delay: {uniform: [0, 2], per: message}, intervention_delay: {uniform: [0, 1]}, " +
        "observation_delay: {uniform: [0, 2], per: message}, activation: 0.3, loss: 0.3, inertia: 0.2}";

    private const string Events =
        "events=[{round: 0, agents: ['2'], add: {d: 1}}, {round: 200, agents: ['5'], add: {d: 2}}, {round: 330, target: 5}, " +
        "{round: 331, budget: 9}, {round: 700, target: 5}, {round: 705, agents: ['3'], add: {d: 1.0e-12}}]";

    private const string Caps = "[{name: emissions, weights: {uniform: [1, 2]}, max: 70}, " +
        "{name: 'north, east', weights: [1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0], min: 21}]";

    private const string ByPrices = $"regulator={{caps: {Caps}}}";

    private readonly TempFolder temp = new();

    public static TheoryData<RunStatus, int, string[]> Cases => new()
    {
        { RunStatus.Converged, 1, [] },
        { RunStatus.Converged, 3, [Unruly] },
        { RunStatus.Converged, 2, [Unruly, "hosting=actors", "privacy.mask={epsilon: 2, d: 0.5}"] },
        { RunStatus.Converged, 2, [Events, "timing={activation: 0.7, neighbor_delay: 6}", "steer.tolerance=1.0e-3"] },
        { RunStatus.Converged, 1, [Events, "hosting=actors"] },
        { RunStatus.Converged, 2, ["regulator.target=[4, null, 5, null, null, null, 6, 6, 6, 6, 6, 6]", "regulator.step=0.5"] },
        { RunStatus.Converged, 2, ["game.network.agents=17000", "steer.tolerance=0.1", "record=summary"] },
        { RunStatus.NotConverged, 2, ["regulator.budget=1", Unruly] },
        { RunStatus.NotConverged, 2, ["timing.noise=0.01", "steer.rounds=60"] },
        { RunStatus.NotConverged, 1, ["steer.rounds=1"] },
        { RunStatus.Diverged, 3, ["game.w=0.5"] },
        { RunStatus.Diverged, 2, ["game.response=d + u + sqrt(20 - s)"] },
        { RunStatus.Converged, 3, [ByPrices, Unruly, "steer.rounds=5000"] },
        { RunStatus.Converged, 1, [ByPrices, "hosting=actors", "events=[{round: 90, caps: [{name: emissions, max: 60}]}]"] },
        { RunStatus.Converged, 2, ["regulator.caps=[{name: watched, max: 200}]", "timing.observation_delay=2"] },
        { RunStatus.NotConverged, 2, [ByPrices, "regulator.budget=0.5"] },
        { RunStatus.Diverged, 2, [ByPrices, "game.x0=1.0e+14"] },
    };

    public void Dispose() => temp.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task The_experimenters_files_are_those_of_a_regulator_that_sees_the_actions(
        RunStatus status, int nodes, string[] sets)
    {
        RunOutcome open = await RunAsync(Load(sets).On(nodes: 1), "open");
        RunOutcome blind = await RunAsync(Blind(sets).On(nodes), "blind");

        Assert.Equal(status, open.Summary.Status);
        Assert.Equal(Visibility.Totals, blind.Summary.Sees);
        AssertSameResults(open, blind);
    }

    [Theory]
    [InlineData(1, "steer.rounds=4")]
    [InlineData(97, Events)]
    [InlineData(97, ByPrices)]
    public async Task A_run_that_is_resumed_again_and_again_leaves_the_same_files(int roundsEach, string set)
    {
        RunOutcome open = await RunAsync(Load(Unruly, set).On(nodes: 1), "open");
        await RunAsync(Blind(Unruly, set).On(nodes: 1), "unbroken");

        RunOutcome pieces;
        int attempts = 0;
        do
        {
            using var interrupt = new CancellationTokenSource();
            long stopAt = (long)roundsEach * attempts;
            var watcher = new Watcher((round, _) =>
            {
                if (round.Round >= stopAt)
                    interrupt.Cancel();
            });
            Scenario scenario = Blind(Unruly, set, attempts % 2 == 0 ? "hosting=packed" : "hosting=actors");
            pieces = await fixture.Host.RunAsync(
                scenario.On(nodes: 2), new() { Folder = new(temp["blind"]), Watcher = watcher }, interrupt.Token);
            attempts++;
        }
        while (pieces.Summary.Status == RunStatus.Interrupted);

        Assert.True(attempts > 2);
        AssertSameResults(open, pieces);
        Assert.Equal(File.ReadAllText(temp["unbroken/regulator/log.csv"]), File.ReadAllText(temp["blind/regulator/log.csv"]));
    }

    [Fact]
    public async Task The_log_counts_the_agents_off_target_and_its_shares_add_up_to_that()
    {
        Scenario scenario = Blind("hosting=actors");
        await RunAsync(scenario.On(nodes: 1), "blind");

        int[] offTarget =
        [
            .. TrajectoryReader.Read(temp["blind/trajectory.csv"]).Select(
                round => round.Actions.Zip(scenario.Regulator.Target).Count(each => Math.Abs(each.First - each.Second) > 1e-6)),
        ];
        string[] expected = ["round,unsettled", .. offTarget.Select((count, round) => $"{round},{count}")];
        Assert.Equal(expected, File.ReadAllLines(temp["blind/regulator/log.csv"]));
        IGrouping<string, string[]>[] rounds = [.. SharesIn("blind").GroupBy(share => share[0])];
        Assert.All(rounds, round => Assert.Equal(12, round.Count()));
        Assert.Equal(offTarget, rounds.Select(round => (int)(SumOf(round.Select(share => share[3])) >> 52)));
    }

    [Fact]
    public async Task The_log_has_a_total_and_a_price_for_each_cap()
    {
        RunOutcome outcome = await RunAsync(Blind(ByPrices).On(nodes: 2), "blind");

        string[] log = File.ReadAllLines(temp["blind/regulator/log.csv"]);
        Assert.Equal("round,unsettled,total_emissions,price_emissions,\"total_north, east\",\"price_north, east\"", log[0]);
        Assert.Equal(70, double.Parse(log[^1].Split(',')[2], CultureInfo.InvariantCulture), 1e-5);
        Assert.Equal(outcome.Summary.Caps[0].Price, double.Parse(log[^2].Split(',')[3], CultureInfo.InvariantCulture));
    }

    // Most words mask a zero, in every round and in both runs, so a mask that came twice would show.
    [Fact]
    public async Task No_mask_is_used_twice_within_a_run_or_when_its_rounds_are_played_again()
    {
        Deployment parts = Blind(ByPrices).On(nodes: 3);
        await RunAsync(parts, "first");
        await RunAsync(parts, "again");

        string[] words = [.. SharesIn("first").Concat(SharesIn("again")).SelectMany(share => share[3..])];
        Assert.True(words.Length > 1000);
        Assert.Equal(words.Length, words.Distinct().Count());
        Assert.Equal(File.ReadAllText(temp["first/regulator/log.csv"]), File.ReadAllText(temp["again/regulator/log.csv"]));
    }

    [Theory]
    [InlineData("target: TARGETS")]
    [InlineData("caps: [{name: all, weights: TARGETS, max: 100}]")]
    public async Task Reordering_the_agents_changes_nothing_in_the_regulators_log(string goal)
    {
        async Task<string> LogAsync(int[] order, string name)
        {
            string List(Func<int, double> valueOf) => JsonSerializer.Serialize(order.Select(valueOf));
            double Weight(int to, int from) => Math.Abs(to - from) == 1 ? 0.1 + (0.03 * to) + (0.01 * from) : 0;
            string matrix = string.Join(", ", order.Select(to => List(from => Weight(to, from))));
            string text = $$"""
                game:
                  q: {{List(agent => 1 + (0.1 * agent))}}
                  w: -1
                  d: {{List(agent => 9.3 - (0.7 * agent))}}
                  network: {matrix: [{{matrix}}]}
                regulator: { sees: totals, {{goal.Replace("TARGETS", List(agent => 4 + (0.3 * agent)))}} }
                """;
            await RunAsync(new ScenarioSource(text, name, "").Load([]).On(nodes: 2), name);
            return File.ReadAllText(temp[$"{name}/regulator/log.csv"]);
        }

        Assert.Equal(await LogAsync([0, 1, 2, 3, 4, 5], "plain"), await LogAsync([3, 5, 0, 2, 4, 1], "shuffled"));
        Assert.NotEqual(File.ReadAllText(temp["plain/trajectory.csv"]), File.ReadAllText(temp["shuffled/trajectory.csv"]));
    }

    [Fact]
    public async Task A_watcher_sees_what_the_meters_saw_and_holds_up_the_run()
    {
        Played open = await fixture.PlayAsync(Load(Unruly).On(nodes: 1));
        Played blind = await fixture.PlayAsync(Blind(Unruly).On(nodes: 2));
        Assert.Equal(open.Observed, blind.Observed);

        using var interrupt = new CancellationTokenSource();
        var holding = new Holding(round: 5);
        Task<RunOutcome> held = fixture.Host.RunAsync(Blind().On(nodes: 2), new() { Watcher = holding }, interrupt.Token);
        await holding.Reached.Task;
        await fixture.PlayAsync(Blind());
        await interrupt.CancelAsync();
        Assert.Equal(6, (await held).Summary.SteerRounds);
    }

    [Fact]
    public async Task Free_mode_converges_and_only_the_experimenter_learns_its_staleness()
    {
        Scenario scenario = Blind(
            "hosting=actors", "timing={mode: free, clocks: {agents: 0.002, regulator: 0.004}}", "steer.tolerance=0.01",
            "steer.rounds=20000", "events=[{round: 20, agents: ['5'], add: {d: 2}}]");

        RunOutcome outcome = await RunAsync(scenario.On(nodes: 2), "blind");

        Assert.Equal(RunStatus.Converged, outcome.Summary.Status);
        Assert.Equal([0, 20], outcome.Summary.Segments.Select(segment => segment.FromRound));
        Assert.True(outcome.Summary.Staleness.Neighbor.Count > 0);
        Assert.Equal(
            ["MaskedShares", "SteeringEnded"],
            JsonFile.Read<BoundaryRecord>(temp["blind/regulator/boundary.json"]).Messages.Select(count => count.Kind));
    }

    [Theory]
    [InlineData("regulator={goal: {maximize: welfare}}", "choose a target from a log")]
    [InlineData("regulator.policy=designed", "has the policy self_tuning")]
    [InlineData("regulator.caps=[{name: two, weights: [1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], max: 9}]", "just the agents '1'")]
    public void Settings_that_need_or_give_away_single_agents_are_refused(string set, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Blind(set)).Message, StringComparison.Ordinal);

    // Of the four agents in the second cap, one alone revises with a chance of 4/16, and any with 15/16.
    [Theory]
    [InlineData("{activation: round_robin}", "one at a time")]
    [InlineData("{activation: 0.5}", "27% of the changes in the total of the cap 'north, east'")]
    [InlineData("{activation: 1.0e-6}", "100% of the changes in the total of the cap 'emissions'")]
    [InlineData("{observation_delay: [1, 2, 2, 2, 0, 0, 0, 0, 0, 0, 0, 0]}", "first change in the total of the cap 'north")]
    [InlineData("{intervention_delay: {uniform: [0, 9]}}", "first change in the total of the cap 'emissions'")]
    [InlineData("{activation: 0.95, observation_delay: 3, neighbor_delay: {uniform: [0, 9]}}", null)]
    public void Timing_under_which_a_total_shows_single_moves_gets_a_warning(string timing, string? cause)
    {
        string? WarningOf(Scenario scenario) =>
            scenario.Warnings.SingleOrDefault(warning => warning.Contains("a single agent's move", StringComparison.Ordinal));

        if (cause is null)
            Assert.Null(WarningOf(Blind(ByPrices, $"timing={timing}")));
        else
            Assert.Contains(cause, WarningOf(Blind(ByPrices, $"timing={timing}")), StringComparison.Ordinal);
        Assert.Null(WarningOf(Blind($"timing={timing}")));
        Assert.Null(WarningOf(Load(ByPrices, $"timing={timing}")));
    }

    [Fact]
    public async Task A_node_refuses_caps_other_than_those_that_it_has_checked()
    {
        Deployment agreed = Blind(ByPrices).On(nodes: 2);
        Deployment other = Blind(ByPrices, "seed=8").On(nodes: 2);

        var refusal = await Assert.ThrowsAsync<InputException>(
            () => fixture.Host.RunAsync(agreed with { Regulator = other.Regulator }, new RunOptions()));

        Assert.Contains("refuses the regulator's caps", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_node_refuses_a_file_whose_caps_single_out_an_agent()
    {
        MemberFile file = MemberFiles.Of(Blind(ByPrices), Topology.Launched(2)).Nodes[0];
        double[] all = [.. Enumerable.Repeat(1.0, 12)];
        Metering prying = file.Node.Metering with { CapWeights = [all, [.. all[..4], 2, .. all[5..]]] };
        file.WriteTo(temp.Path);
        Assert.Equal(file.Node.Metering.CapWeights, MemberFile.Read(file.PathIn(temp.Path)).Node.Metering.CapWeights);
        (file with { Node = file.Node with { Metering = prying } }).WriteTo(temp.Path);

        var refusal = Assert.Throws<InputException>(() => MemberFile.Read(file.PathIn(temp.Path)));

        Assert.Contains("give away the action of agent '5'", refusal.Message, StringComparison.Ordinal);
    }

    private static Scenario Load(params string[] sets) => new ScenarioSource(Game, "game", "").Load(sets);

    private static Scenario Blind(params string[] sets) => Load([.. sets, "regulator.sees=totals"]);

    private static BigInteger SumOf(IEnumerable<string> words) => words
        .Select(word => BigInteger.Parse("0" + word[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture))
        .Aggregate(BigInteger.Add) % (BigInteger.One << 128);

    private Task<RunOutcome> RunAsync(Deployment parts, string name) =>
        fixture.Host.RunAsync(parts, new RunOptions { Folder = new(temp[name]) });

    private IEnumerable<string[]> SharesIn(string name) =>
        File.ReadLines(temp[$"{name}/regulator/shares.csv"]).Skip(1).Select(line => line.Split(','));

    private void AssertSameResults(RunOutcome open, RunOutcome blind)
    {
        static string Comparable(RunSummary summary) =>
            JsonSerializer.Serialize(summary with { Seconds = new(0, 0, 0), Sees = default }, JsonFile.Options);

        Assert.Equal(Comparable(open.Summary), Comparable(blind.Summary));
        Assert.Equal(open.Actions, blind.Actions);
        Assert.Equal(open.Interventions, blind.Interventions);
        foreach (string name in (string[])["trajectory.csv", "digest.json", "caps.csv"])
        {
            string Read(string run) => File.Exists(temp[$"{run}/{name}"]) ? File.ReadAllText(temp[$"{run}/{name}"]) : null;
            Assert.Equal(Read("open"), Read("blind"));
        }
    }

    /// <summary>Never lets that round pass.</summary>
    private sealed class Holding(long round) : IRunWatcher
    {
        public TaskCompletionSource Reached { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Show(RoundRecord shown, double[] observed)
        {
            if (shown.Round != round)
                return Task.CompletedTask;
            Reached.SetResult();
            return Task.Delay(Timeout.Infinite);
        }
    }
}
