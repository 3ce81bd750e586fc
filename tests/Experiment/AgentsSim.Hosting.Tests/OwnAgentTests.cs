using System.Text.Json;
using AgentsSim.Agents;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>Agents with a formula, and with bounds.</summary>
public class OwnAgentTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly string[] Saturating =
        ["game.response=(d + u + w*reach*tanh(s/reach)) / q", "game.parameters={reach: [2.125, 3, 4, 5, 6]}"];

    [Fact]
    public async Task A_nonlinear_game_is_fitted_near_its_target_and_steered_but_not_certified()
    {
        Scenario scenario = Load(Saturating);

        Played played = await fixture.PlayAsync(scenario);

        (Game game, double[] target) = (scenario.Game, scenario.Regulator.Target);
        (RoundRecord before, double reach) = (played.Rounds[3], 2.125);
        double felt = game.W[0] * reach * Math.Tanh(game.Network.Aggregate(0, before.Actions) / reach);
        Assert.Equal((game.D[0] + before.Interventions[0] + felt) / game.Q[0], played.Rounds[4].Actions[0], 1e-12);
        Assert.Equal((RunStatus.Converged, false), (played.Summary.Status, played.Summary.Certified));
        Assert.Contains("formula", played.Summary.WhyNotCertified, StringComparison.Ordinal);
        Assert.All(game.InterventionsHolding(target).Index(), held =>
        {
            Assert.Equal(held.Item, played.Outcome.Interventions[held.Index], 1e-5);
            Assert.Equal(held.Item, played.Outcome.Design.UStar[held.Index], 0.1);
        });
    }

    [Fact]
    public async Task The_built_in_response_as_a_formula_plays_the_same_bits_and_is_not_certified()
    {
        Played formula = await fixture.PlayAsync(Load("game.response=(w*s + d + u) / q"));

        Assert.Equal((await fixture.PlayAsync(Load("game.response=best_response"))).Bits, formula.Bits);
        Assert.False(formula.Summary.Certified);
    }

    [Fact]
    public async Task Formula_and_bounds_survive_storage_and_three_nodes_and_only_the_bounds_reach_the_regulator()
    {
        using var temp = new TempFolder();
        Scenario scenario = Load([.. Saturating, "game.bounds={min: 0, max: [9, null, 9, null, 8]}"]);
        ResolvedScenario.Write(temp["resolved.json"], scenario);
        Deployment parts = ResolvedScenario.Read(temp["resolved.json"]).On(nodes: 3);
        Endpoint unused = Endpoint.TryParse("127.0.0.1", defaultPort: 1);
        NodeSetup Stored(NodeSetup node)
        {
            var file = new MemberFile(Guid.Empty, 3, unused, unused) { Node = node };
            file.WriteTo(temp.Path);
            return MemberFile.Read(file.PathIn(temp.Path)).Node;
        }

        Played split = await fixture.PlayAsync(parts with { Nodes = [.. parts.Nodes.Select(Stored)] });

        Assert.Equal((await fixture.PlayAsync(scenario)).Bits, split.Bits);
        string told = JsonSerializer.Serialize(StoredRegulator.Of(parts.Regulator), JsonFile.Options);
        Assert.DoesNotMatch(@"tanh|reach|2\.125", told);
        Assert.Equal(scenario.Game.Bounds.Max, parts.Regulator.Brief.Settings.Design.Bounds.Max);
    }

    [Fact]
    public async Task An_event_changes_a_named_parameter_inside_its_agent()
    {
        Scenario scenario = Load(
            "game.response=a + 10*b", "game.parameters={a: 1, b: 2}", "regulator.policy=none", "steer.rounds=6",
            "events=[{round: 2, agents: [3], scale: {b: 2}, add: {a: 1}}]");

        Played played = await fixture.PlayAsync(scenario.On(nodes: 2));

        Assert.Equal([21, 21, 21, 21, 21], played.Rounds[2].Actions);
        Assert.Equal([21, 21, 42, 21, 21], played.Rounds[3].Actions);
        Assert.Equal(played.Rounds[3].Actions, Equilibria.Nash(scenario.Events.At(2, scenario.Game)));
    }

    [Fact]
    public async Task A_NaN_names_its_agent_and_round()
    {
        Played played = await fixture.PlayAsync(Load(
            "game.response=x + 1 + 0*sqrt(last - x)", "game.parameters.last=[9, 9, 2.5, 9, 9]", "game.names=[a, b, c, d, e]"));

        Assert.Equal(RunStatus.Diverged, played.Summary.Status);
        Assert.StartsWith("The action of agent c is NaN in round 4 ", played.Summary.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_market_that_stands_at_its_capacity_is_pulled_free_and_learned_exactly()
    {
        Scenario scenario = Load("game.d=40", "game.bounds=[0, 9]", "regulator.probe=null");

        Played played = await fixture.PlayAsync(scenario);

        Assert.All(played.Rounds[1].Actions, action => Assert.Equal(9, action));
        Assert.All(played.Rounds.SelectMany(round => round.Actions), action => Assert.InRange(action, 0, 9));
        Assert.Equal((RunStatus.Converged, true), (played.Summary.Status, played.Summary.Certified));
        Assert.Equal(
            scenario.Game.InterventionsHolding(scenario.Regulator.Target), played.Outcome.Design.UStar,
            (truth, found) => Math.Abs(truth - found) < 1e-8);
    }

    [Fact]
    public async Task Bounds_that_never_bind_leave_the_probe_as_it_was()
    {
        static IEnumerable<double[]> Probe(Played played) =>
            played.Rounds.Where(round => round.Phase == Phase.Probe).Select(round => round.Actions);

        Assert.Equal(Probe(await fixture.PlayAsync(Load())), Probe(await fixture.PlayAsync(Load("game.bounds=[-500, null]"))));
    }

    [Theory]
    [InlineData("game.bounds=[1, 6]")]
    [InlineData("game.response=(d + u + w*tanh(s)) / q")]
    public async Task Nash_is_where_the_agents_rest_when_left_alone(string setting)
    {
        Scenario scenario = Load(setting, "regulator.target=5", "regulator.policy=none", "steer.rounds=200");

        Played played = await fixture.PlayAsync(scenario);

        Assert.Equal(played.Outcome.Actions, Equilibria.Nash(scenario.Game), (rest, nash) => Math.Abs(rest - nash) < 1e-9);
    }

    [Theory]
    [InlineData("outside its game.bounds, [0, 7]", "game.bounds=[0, 7]")]
    [InlineData("outside its game.bounds", "game.bounds=[0, 9]", "events=[{round: 5, target: 10}]")]
    [InlineData("Its min must be below its max", "game.bounds=[9, 0]")]
    [InlineData("A side may be null", "game.bounds=12")]
    [InlineData("game.response has a mistake at column 9: 'k' is unknown", "game.response=d + u - k*s")]
    [InlineData("The built-in agents are best_response", "game.response=best_responce")]
    [InlineData("cannot have the name 'u'", "game.parameters.u=1")]
    [InlineData("game.parameters.c has 2 values", "game.response=c + u", "game.parameters.c=[1, 2]")]
    [InlineData("there is no welfare", "game.response=d + u", "regulator.target=welfare")]
    [InlineData("none was found", "game.response=x + 1 + u", "regulator.target=nash")]
    public void What_cannot_be_played_is_refused(string words, params string[] settings) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Load(settings)).Message, StringComparison.Ordinal);

    private static Scenario Load(params string[] settings) => ScenarioSource.Example("cournot").Load(settings);
}
