using System.Text.Json;
using AgentsSim.Agents;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>Events cost what the scenario says: a number for all agents is stored once, and no event is applied twice.</summary>
public class EventCostTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const int Rounds = 50;

    [Theory]
    [InlineData("add: {d: 0.25}")]
    [InlineData("target: ROUND.5")]
    [InlineData("budget: [-9, 1ROUND]")]
    public void What_events_add_to_the_files_and_to_memory_does_not_grow_with_the_agents(string change)
    {
        long[] Added(int agents) => [.. Sizes(Load(agents, EachRound(change))).Zip(Sizes(Load(agents, "")), (a, b) => a - b)];

        long[] few = Added(agents: 10);

        Assert.All(few, added => Assert.True(added > 0));
        Assert.Equal(few, Added(agents: 300));
    }

    [Fact]
    public void A_list_of_equal_numbers_is_the_same_event_as_the_one_number()
    {
        byte[] FingerprintOf(string events) => Fingerprint.Of(StoredNode.Of(Load(agents: 3, events).On(nodes: 1).Nodes[0]));

        Assert.Equal(
            FingerprintOf("{round: 1, add: {d: 2}}"), FingerprintOf("{round: 1, agents: [3, 1, 2], add: {d: [2, 2, 2]}}"));
    }

    [Fact]
    public async Task Common_and_own_events_of_one_round_happen_in_the_order_of_the_file()
    {
        Scenario scenario = Load(agents: 3, "{round: 0, agents: 1, add: {d: 1}}, {round: 0, scale: {d: 2}}, " +
            "{round: 0, agents: [1, 2], add: {d: 3}}, {round: 0, scale: {d: 10}}, {round: 1, add: {d: [1, 2, 3]}}");
        scenario = scenario with { Regulator = scenario.Regulator with { Policy = PolicyKind.None }, Steer = new(2) };

        Played played = await fixture.PlayAsync(scenario.On(nodes: 2));

        Assert.Equal([170, 150, 120], played.Steering[1].Actions);
        Assert.Equal([171, 152, 123], played.Steering[2].Actions);
        Assert.Equal([171, 152, 123], scenario.Events.At(1, scenario.Game).D);
    }

    [Fact]
    public void The_verdict_reads_each_event_a_fixed_number_of_times()
    {
        int Reads(int rounds)
        {
            var shocks = new CountedList<Shock>([.. Enumerable.Range(0, rounds)
                .Select(round => new Shock(round, "d", ShockKind.Add, [], [0.001]))]);
            Scenario scenario = Samples.Game(5) with { Events = new(shocks, []) };
            var history = new GameHistory(scenario);
            for (int round = 0; round < rounds; round++)
            {
                Assert.Equal(round, history.Between(-1, round).LastShift);
                Assert.Equal(0.001 * (round + 1), history.ShiftBetween(-1, round)[0], 1e-9);
                Assert.Equal(5, history.InterventionsHolding(scenario.Regulator.Target, round).Length);
            }
            return shocks.Reads;
        }

        Assert.InRange(Reads(1000), 1000, 11 * Reads(100));
    }

    [Fact]
    public void A_replay_can_go_back_and_leaves_earlier_games_as_they_were()
    {
        Scenario scenario = Load(agents: 3, "{round: 1, add: {d: 1}}, {round: 2, add: {d: 1}, links: [[1, 2, 0]]}");
        var replay = new GameReplay(scenario.Game, scenario.Events);

        Game[] games = [replay.At(1), replay.At(2), replay.At(0), replay.At(2)];

        Assert.Equal([7, 8, 6, 8], games.Select(game => game.D[0]));
        Assert.Equal([6, 5, 6, 5], games.Select(game => game.Network.Links));
    }

    [Fact]
    public void Goals_come_back_from_the_brief_and_from_the_resolved_scenario()
    {
        using var temp = new TempFolder();
        Scenario scenario = Load(agents: 3, "{round: 1, target: 4}, {round: 2, budget: none}, {round: 3, budget: none}, " +
            "{round: 4, target: [1, 2, 3], budget: {min: -1, max: [1, 2, 3]}}, {round: 5, budget: 7}, {round: 6, target: 2}");
        new RegulatorBrief(null, scenario.Regulator).Write(new(temp.Path));
        ResolvedScenario.Write(temp["resolved.json"], scenario);

        string expected = JsonSerializer.Serialize(scenario.Regulator.Goals);

        Assert.Equivalent(new Goal(5, [1, 2, 3], new([-7, -7, -7], [7, 7, 7])), scenario.Regulator.GoalAt(5), strict: true);
        Assert.Equal(expected, JsonSerializer.Serialize(RegulatorBrief.Read(new(temp.Path)).Settings.Goals));
        Assert.Equal(expected, JsonSerializer.Serialize(ResolvedScenario.Read(temp["resolved.json"]).Regulator.Goals));
    }

    private static string EachRound(string change) => string.Join(", ", Enumerable.Range(1, Rounds)
        .Select(round => $"{{round: {round}, {change.Replace("ROUND", $"{round}", StringComparison.Ordinal)}}}"));

    // The target and the budget differ from agent to agent, and must not be stored again with each goal that keeps them.
    private static Scenario Load(int agents, string events) => new ScenarioSource(
        $$$"""
        game: {q: 1, w: 0, d: 6, network: {generate: ring, agents: {{{agents}}} } }
        regulator: {target: {uniform: [4, 5]}, budget: {min: -9, max: {uniform: [8, 9]} } }
        events: [{{{events}}}]
        """, "game.yaml", "").Load([]);

    // The bytes of the resolved scenario and of a split, and the entries of all arrays that a deployment and its agents hold.
    private static long[] Sizes(Scenario scenario)
    {
        using var temp = new TempFolder();
        ResolvedScenario.Write(temp["resolved.json"], scenario);
        MemberFiles.Of(scenario, Topology.Launched(2)).WriteTo(temp["split"]);
        Deployment parts = scenario.On(nodes: 1);
        NodeSetup node = parts.Nodes[0];
        object[] held =
            [scenario.Events, parts.Regulator.Brief, node.Events, .. node.Agents.Ids.Select(agent => node.SetupOf(agent))];
        return
        [
            new FileInfo(temp["resolved.json"]).Length,
            Directory.GetFiles(temp["split"]).Sum(path => new FileInfo(path).Length),
            ObjectGraph.ReachableFrom(held).OfType<Array>().Sum(array => array.LongLength),
        ];
    }

    private sealed class CountedList<T>(T[] items) : IReadOnlyList<T>
    {
        public int Reads { get; private set; }

        public int Count => items.Length;

        public T this[int index]
        {
            get
            {
                Reads++;
                return items[index];
            }
        }

        public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
