using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using AgentsSim.Agents;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Protocol;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Phases;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>The regulator learns nothing but what it observes.</summary>
public class BoundaryTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly string[] RegulatorSide = ["Common", "Core", "Design", "Protocol", "Regulator", "Tables"];

    [Fact]
    public void The_regulators_assemblies_do_not_reference_the_games()
    {
        Assert.Empty(ReachedFrom(typeof(RegulatorActor).Assembly).Except(RegulatorSide));
        Assert.Contains("Games", ReachedFrom(typeof(AgentActor).Assembly));
    }

    // The compiler drops a reference that is not used yet, so the project files are checked as well.
    [Fact]
    public void The_regulators_projects_do_not_reference_the_games()
    {
        string[] references = [.. RegulatorSide
            .Select(name => Directory.GetFiles(Repository.PathOf("src"), $"AgentsSim.{name}.csproj", SearchOption.AllDirectories))
            .SelectMany(found => System.Xml.Linq.XDocument.Load(found.Single()).Descendants("ProjectReference"))
            .Select(reference => reference.Attribute("Include").Value.Split('.')[^2])];

        Assert.Contains("Design", references);
        Assert.Empty(references.Except(RegulatorSide));
    }

    // Whole numbers and flags are bookkeeping. A new field of any other type must be argued for here.
    [Fact]
    public void Messages_to_the_regulator_carry_actions_and_bookkeeping_alone()
    {
        IEnumerable<string> carriers = new[] { typeof(IToRegulator), typeof(IRegulatorInput) }
            .SelectMany(kind => kind.Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(kind)))
            .SelectMany(type => type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(
                field => !field.FieldType.IsEnum && !new[] { typeof(int), typeof(long), typeof(bool) }.Contains(field.FieldType))
            .Select(field => $"{field.DeclaringType.Name}.{field.Name.Split('<', '>').ElementAtOrDefault(1) ?? field.Name}");

        Assert.Equal(
            [
                "ActionBatch.Actions", "ActionUpdates.Actions", "ActionUpdates.Positions", "ActionUpdates.RevisedAt",
                "FreePlayStopped.InterventionMax", "FreePlayStopped.InterventionMean", "FreePlayStopped.NeighborMax",
                "FreePlayStopped.NeighborMean", "Hello.Deployment", "Observation.Actions",
            ],
            carriers.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void The_regulators_setup_does_not_depend_on_the_game_and_holds_no_seed()
    {
        var scenario = Samples.Game(5) with { Seed = 987654321012 };
        static string SetupOf(Scenarios.Scenario scenario) =>
            JsonSerializer.Serialize(StoredRegulator.Of(Deployment.OnOneNode(scenario).Regulator), JsonFile.Options);

        Assert.Equal(SetupOf(scenario), SetupOf(scenario with { Game = Samples.Game(5, seed: 2).Game }));
        Assert.DoesNotContain("987654321012", SetupOf(scenario), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("nothing", false, false)]
    [InlineData("links", true, false)]
    [InlineData("weights", true, true)]
    public void The_regulator_is_told_no_more_of_the_network_than_it_is_to_know(string knows, bool links, bool weights)
    {
        using var temp = new TempFolder();
        string SetupOf(string matrix, int q = 1)
        {
            string game = $"game: {{q: {q}, w: 0.{q}, d: {q}, network: {{matrix: {matrix}}}}}";
            temp.Write("game.yaml", $"{game}\nregulator: {{target: 4, knows: {knows}}}");
            Deployment parts = Deployment.OnOneNode(ScenarioSource.FromFile(temp["game.yaml"]).Load([]));
            return JsonSerializer.Serialize(StoredRegulator.Of(parts.Regulator), JsonFile.Options);
        }
        string told = SetupOf("[[0, 1], [1, 0]]");

        Assert.Equal(links, told != SetupOf("[[0, 1], [0, 0]]"));
        Assert.Equal(weights, told != SetupOf("[[0, -2], [3, 0]]"));
        Assert.Equal(told, SetupOf("[[0, 1], [1, 0]]", q: 2));
    }

    [Fact]
    public async Task The_regulators_folder_holds_what_it_saw_and_what_crossed()
    {
        using var temp = new TempFolder();
        var folder = new RunFolder(temp.Path);
        var scenario = Samples.Game(4) with { Timing = new() { ObservationDelay = Delay.Fixed(2) }, Steer = new(5) };

        await fixture.Host.RunAsync(scenario.On(nodes: 2), new() { Folder = folder });

        RoundRecord[] truth =
            [.. TrajectoryReader.Read(folder.TrajectoryCsv)], seen = [.. TrajectoryReader.Read(folder.RegulatorLog)];
        Assert.Equal(truth[5].Actions, seen[7].Actions);
        Assert.Equal(truth[7].Interventions, seen[7].Interventions);
        MessageCount crossed =
            JsonFile.Read<BoundaryRecord>(folder.Boundary).Messages.Single(count => count.Kind == "ActionBatch");
        Assert.Equal((2L * truth.Length, 4L * truth.Length), (crossed.Messages, crossed.Values));
        Assert.Equal(
            ["attempt", "node", "round", "offset", "actions", "informed_as_of", "last_event", "events_ahead"], crossed.Fields);
    }

    [Fact]
    public void Private_events_leave_no_trace_in_the_regulators_file()
    {
        var calm = Samples.Game(5);
        var shaken = calm.Shocked(31, "q", ShockKind.Scale, 2, agent: 1).Linked(47, from: 0, to: 3, weight: 0.3);
        static string FileOf(Scenarios.Scenario scenario)
        {
            using var temp = new TempFolder();
            MemberFiles files = MemberFiles.Of(scenario, Topology.Launched(2)).Disclosing(scenario.Game.Features());
            (files.Regulator with { Deployment = Guid.Empty }).WriteTo(temp.Path);
            return File.ReadAllText(files.Regulator.PathIn(temp.Path));
        }

        Assert.Equal(FileOf(calm), FileOf(shaken));
    }

    [Fact]
    public void The_regulator_actor_is_not_shown_the_nodes_marks_of_events()
    {
        RegulatorSetup setup = Deployment.OnOneNode(Samples.Game(5)).Regulator;
        RunState steering = RunState.Towards(setup.Target) with { Phase = RunPhase.Steer, Segment = new() { Rounds = 8 } };
        var played = new RunEvent.Played([1, 2, 3, 4, 5], InformedAsOf: 7);

        var (state, shown) = new RunMachine(setup).Step(steering, played with { Events = new(Last: 7, Ahead: true) });

        Assert.Equal([0, 7], state.Segments.Select(segment => segment.From));
        Assert.Equal(new RunMachine(setup).Step(steering, played).Command, shown);
    }

    [Fact]
    public void A_node_and_an_agent_are_given_their_own_events_only()
    {
        var scenario = Samples.Game(6).Shocked(31, "d", ShockKind.Add, 0.111, agent: 2)
            .Shocked(47, "d", ShockKind.Add, 0.222, agent: 4)
            .Shocked(53, "d", ShockKind.Add, 0.333, agent: 1).Linked(59, from: 2, to: 4, weight: 0.444);
        NodeSetup node = scenario.On(nodes: 2).Nodes[0];
        object[] secrets = [31, 0.111, 47, 0.222, 53, 0.333, 59, 0.444];

        object[] agent = GivenTo(node, 1);

        Assert.Equal([31, 0.111], secrets.Intersect(ObjectGraph.ReachableFrom(agent)));
        Assert.Equal([31, 0.111, 47, 0.222, 59, 0.444], secrets.Intersect(ObjectGraph.ReachableFrom(StoredNode.Of(node))));
    }

    [Fact]
    public void An_agent_is_created_from_nothing_that_is_private_to_another()
    {
        var scenario = Samples.Game(5) with { Mask = new(Epsilon: 1, D: 1), Timing = Samples.Unruly };
        NodeSetup node = Deployment.OnOneNode(scenario).Nodes[0];
        double[] SecretsOf(int agent) =>
            [scenario.Game.Q[agent], scenario.Game.W[agent], scenario.Game.D[agent], .. scenario.Game.Network.WeightsOf(agent)];

        object[] held = [.. ObjectGraph.ReachableFrom(GivenTo(node, 2))];

        Assert.Empty(SecretsOf(2).Except(held.OfType<double>()));
        Assert.Empty(((int[])[0, 1, 3, 4]).SelectMany(SecretsOf).Intersect(held.OfType<double>()));
        Assert.DoesNotContain(held.OfType<byte[]>(), bytes => bytes.SequenceEqual(node.MaskSecret));
    }

    [Fact]
    public void Only_tests_see_an_assemblys_insides()
    {
        string[] friends = [.. ReachedFrom(typeof(SimulationHost).Assembly).Distinct()
            .SelectMany(name => Assembly.Load("AgentsSim." + name).GetCustomAttributes<InternalsVisibleToAttribute>())
            .Select(friend => friend.AssemblyName)];

        Assert.NotEmpty(friends);
        Assert.All(friends, friend => Assert.Matches(@"\.(Tests|Benchmarks)$", friend));
    }

    private static object[] GivenTo(NodeSetup node, int resident) =>
    [
        node.SetupOf(resident, node.SetupOf(resident - 1)),
        new RevisionRule(node.Timing, node.AgentsInGame, node.TimingKey),
    ];

    private static IEnumerable<string> ReachedFrom(Assembly assembly) => assembly.GetReferencedAssemblies()
        .Where(name => name.Name.StartsWith("AgentsSim.", StringComparison.OrdinalIgnoreCase))
        .SelectMany(name => ReachedFrom(Assembly.Load(name)).Append(name.Name.Split('.')[1]));
}
