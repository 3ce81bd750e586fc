namespace AgentsSim.Scenarios.Tests.Loading;

public class NamedValueTests
{
    private const string Names = "game.names=[North, East, West]";
    private const string Shuffled = "{by_name: {West: 3, North: 1, East: 2}}";

    // North hears East, and East hears West.
    private const string Chain =
        "game.network={csr: {names: [West, North, East], indptr: [0, 0, 1, 2], indices: [2, 0], data: [0.5, 0.25]}}";

    [Theory]
    [InlineData("game.d")]
    [InlineData("game.x0")]
    [InlineData("regulator.target")]
    [InlineData("regulator.target.nash")]
    [InlineData("game.bounds.max")]
    [InlineData("timing.noise")]
    [InlineData("timing.intervention_delay")]
    public void Values_by_name_are_the_list_in_the_order_of_the_agents(string key) => Assert.Equal(
        Load.Contents(Load.With(Names, $"{key}=[1, 2, 3]")), Load.Contents(Load.With(Names, $"{key}={Shuffled}")));

    [Fact]
    public void An_event_names_the_agents_that_it_chose()
    {
        Scenario scenario =
            Load.With(Names, "events=[{round: 1, agents: [West, North], add: {d: {by_name: {North: 1, West: 3}}}}]");

        Assert.Equal([0, 2], scenario.Events.Shocks[0].Agents);
        Assert.Equal([1, 3], scenario.Events.Shocks[0].Values);
    }

    [Fact]
    public void Labels_that_count_from_zero_are_positions_unless_they_are_the_names()
    {
        const string Counted = "game.d={by_name: {0: 4, 1: 5, 2: 6}}";

        Assert.Equal([4, 5, 6], Load.With(Names, Counted).Game.D);
        Assert.Equal([6, 4, 5], Load.With("game.names=[2, 0, 1]", Counted).Game.D);
    }

    [Theory]
    [InlineData("{North: 1, East: 2, South: 3}", "only in the agents: 'West'; only in its labels: 'South'")]
    [InlineData("{North: 1, East: 2, west: 3}", "Is 'west' meant to be 'West'?")]
    [InlineData("{North: 1, East: 2}", "only in the agents: 'West'")]
    [InlineData("{}", "only in the agents: 'North'")]
    [InlineData("{North: 1, North: 2, West: 3}", "'North' twice")]
    [InlineData("{North: 1, East: many, West: 3}", "game.d (agent East) must be a finite number")]
    [InlineData("{2: 1, 0: 2, 1: 3}", "does not fit the agents")]
    [InlineData("[1, 2, 3]", "a mapping from each agent's name")]
    public void Labels_that_disagree_are_refused_with_the_names(string values, string message) =>
        Load.Says(Load.Error(Load.Small, Names, $"game.d={{by_name: {values}}}"), message);

    [Fact]
    public void A_labeled_network_keeps_its_links_in_the_order_of_the_names()
    {
        Games.Network network = Load.With(Chain, Names).Game.Network;

        Assert.Equal(["West", "North", "East"], Load.With(Chain).Game.Network.Names);
        Assert.Equal(["North", "East", "West"], network.Names);
        Assert.Equal([0, 1, 2, 2], network.RowStarts);
        Assert.Equal([1, 2], network.Sources);
        Assert.Equal([0.5, 0.25], network.Weights);
        Load.Says(Load.Error(Load.Small, Chain, "game.names=[North, East, South]"), "South", "West");
    }

    [Theory]
    [InlineData("[-8, .inf]", -8, double.PositiveInfinity)]
    [InlineData("[null, 8]", double.NegativeInfinity, 8)]
    [InlineData("{min: [0, 1, 2], max: .inf}", 2, double.PositiveInfinity)]
    [InlineData("{min: [0, 1, null], max: 8}", double.NegativeInfinity, 8)]
    public void A_side_of_the_budget_may_be_open_and_the_resolved_scenario_keeps_it(string budget, double min, double max)
    {
        using var folder = new TempFolder();
        ResolvedScenario.Write(folder["resolved.json"], Load.With($"regulator.budget={budget}"));

        Design.Budget again = ResolvedScenario.Read(folder["resolved.json"]).Regulator.Design.Budget;

        Assert.Equal((min, max), (again.Min[2], again.Max[2]));
    }

    [Fact]
    public void A_budget_with_no_finite_side_is_none_and_one_with_no_room_is_refused()
    {
        Assert.Null(Load.With("regulator.budget=[-.inf, .inf]").Regulator.Design.Budget);
        Load.Says(Load.Error(Load.Small, "regulator.budget=[.inf, 8]"), "regulator.budget (entry 1)");
        Load.Says(Load.Error(Load.Small, "regulator.budget=[Infinity, Infinity]"), "regulator.budget (entry 1)");
    }
}
