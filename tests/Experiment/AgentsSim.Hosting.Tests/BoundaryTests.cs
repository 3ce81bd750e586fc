using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using AgentsSim.Agents;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Networks;
using AgentsSim.Protocol;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Phases;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>The regulator learns nothing but what it observes.</summary>
public class BoundaryTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly string[] RegulatorSide = ["Common", "Core", "Design", "Protocol", "Regulator"];

    [Fact]
    public void The_regulators_assemblies_do_not_reference_the_games()
    {
        Assert.Empty(ReachedFrom(typeof(RegulatorActor).Assembly).Except(RegulatorSide));
        Assert.Contains("Games", ReachedFrom(typeof(NodeActor).Assembly));
    }

    // A network reader builds the game's own types, so it would be a way across. The regulator references no reader at all.
    [Fact]
    public void The_readers_are_no_way_from_the_regulator_to_the_game()
    {
        string[] readers = [.. Directory.GetDirectories(Repository.PathOf("src/Readers")).Select(path => path.Split('.')[^1])];

        Assert.Contains("Networks", readers);
        Assert.Contains("Games", ReachedFrom(typeof(NetworkFile).Assembly));
        Assert.Empty(readers.Intersect(RegulatorSide));
        Assert.Empty(readers.Intersect(ReachedFrom(typeof(RegulatorActor).Assembly)));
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
                "FreePlayStopped.NeighborMean", "Hello.Deployment", "MaskedShares.Shares", "Observation.Actions",
            ],
            carriers.Order(StringComparer.Ordinal));
    }

    // Shares have a fixed length, whatever the number of agents. A new field must be argued for here, even a whole number.
    [Fact]
    public void Messages_to_a_regulator_that_sees_only_totals_carry_shares_and_nothing_else_of_the_agents()
    {
        IEnumerable<string> fields = typeof(IToRegulatorOfTotals).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IToRegulatorOfTotals)))
            .SelectMany(type => type.GetProperties())
            .Where(field => field.Name is not (nameof(IToRegulator.Attempt) or nameof(IToRegulator.Node)))
            .Select(field => $"{field.DeclaringType.Name}.{field.Name}");

        Assert.Equal(
            [
                "CheckpointSaved.Round", "Heartbeat.Sent", "Heartbeat.Stage", "Hello.Deployment", "Hello.Protocol",
                "MaskedShares.Round", "MaskedShares.Shares",
            ],
            fields.Order(StringComparer.Ordinal));
        Assert.False(typeof(NodeReport).IsAssignableTo(typeof(IWireMessage)));
    }

    [Fact]
    public async Task A_regulator_that_sees_only_totals_and_a_node_that_shows_actions_refuse_each_other()
    {
        Scenario open = SelfTuning(Samples.Game(5), Visibility.Actions);
        Deployment showing = open.On(nodes: 2);
        Deployment hiding = SelfTuning(open, Visibility.Totals).On(nodes: 2);

        var ofRegulator = await Assert.ThrowsAsync<InvalidOperationException>(
            () => fixture.PlayAsync(hiding with { Nodes = showing.Nodes }));
        var ofNode = await Assert.ThrowsAsync<InputException>(
            () => fixture.PlayAsync(hiding with { Regulator = showing.Regulator }));

        Assert.Contains("takes no ActionBatch", ofRegulator.Message, StringComparison.Ordinal);
        Assert.Contains("shows the regulator only totals", ofNode.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_file_of_a_regulator_that_sees_only_totals_holds_no_key_and_no_agents_own_delay()
    {
        string FileWith(long seed, int[] delays) => FileOf(SelfTuning(Samples.Game(5), Visibility.Totals) with
        {
            Seed = seed,
            Timing = new() { ObservationDelay = Delay.PerAgent(delays) },
        });

        Assert.Equal(FileWith(seed: 1, [2, 0, 0, 1, 0]), FileWith(seed: 2, [0, 2, 2, 0, 0]));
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

        Assert.Equal(FileOf(calm), FileOf(shaken));
    }

    [Fact]
    public void Features_of_the_game_leave_no_trace_in_the_regulators_file()
    {
        Scenario plain = Samples.Game(5);
        Game formula = plain.Game with { Response = Responses.Of("(d + u + w*s)/q", []) };

        Assert.Equal(FileOf(plain), FileOf(WithMixedSigns(plain)));
        Assert.Equal(FileOf(plain), FileOf(plain with { Game = formula }));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_agents_own_timing_is_in_the_regulators_file(bool toldBounds)
    {
        string FileUnder(double share)
        {
            // The bounds that a regulator may be told are the first agent's values.
            PerAgent Below(double most) => new([most, share * most, 0, share * most / 2, 0]);
            var timing = new Timing
            {
                Loss = toldBounds ? Below(0.3) : Below(share),
                Inertia = toldBounds ? Below(0.2) : Below(share),
                Noise = Below(share),
                InterventionDelay = Delay.PerAgent([2, 0, share < 0.5 ? 1 : 2, 0, 0]),
            };
            Scenario scenario = Samples.Game(5) with { Timing = timing, FixesMaxDelay = !toldBounds };
            return FileOf(scenario.WithTimingTold());
        }

        Assert.Equal(FileUnder(0.3), FileUnder(0.7));
    }

    [Fact]
    public async Task The_stored_brief_has_all_of_the_regulators_file_but_its_keys_and_its_nodes()
    {
        using var temp = new TempFolder();
        var folder = new RunFolder(temp.Path);
        Scenario scenario = Samples.Game(4) with { Timing = Samples.Unruly, Steer = new(5) };

        await fixture.Host.RunAsync(scenario, new() { Folder = folder });

        JsonObject given = JsonNode.Parse(FileOf(scenario))["regulator"].AsObject();
        given["brief"]["steer"] = given["steer"].DeepClone();
        Assert.True(JsonNode.DeepEquals(given["brief"], JsonNode.Parse(File.ReadAllText(folder.RegulatorBrief))));
        Assert.Equal(
            ["brief", "steer", "record", "probe_key", "observation_key", "agents_of_node"], given.Select(key => key.Key));
    }

    [Fact]
    public void A_policy_can_be_handed_nothing_but_the_brief_its_key_and_its_own_past()
    {
        Type[] allowed =
        [
            typeof(RegulatorBrief), typeof(RegulatorSettings), typeof(RandomKey), typeof(RegulatorMemory),
            typeof(ControllerDesign), typeof(ICaller), typeof(CancellationToken), typeof(double),
        ];
        Type[] handed =
            [.. typeof(IPolicy).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IPolicy)))
            .SelectMany(policy => policy.GetConstructors()).SelectMany(constructor => constructor.GetParameters())
            .Select(parameter => parameter.ParameterType)];

        Assert.Contains(typeof(RegulatorBrief), handed);
        Assert.Empty(handed.Except(allowed));
    }

    [Fact]
    public async Task Timing_that_the_regulator_cannot_observe_changes_nothing_that_it_does()
    {
        Scenario scenario = Samples.Game(5).Shocked(20, "q", ShockKind.Scale, 1.5, agent: 0).Adapting();

        Played lockStep = await fixture.PlayAsync(scenario);
        Played neverLost = await fixture.PlayAsync(scenario with { Timing = new() { Loss = PerAgent.All(1e-300) } });

        Assert.Equal(1, lockStep.Summary.Redesigns);
        Assert.Equal(lockStep.Bits, neverLost.Bits);
    }

    [Theory]
    [InlineData("plain", true)]
    [InlineData("mixed signs", true)]
    [InlineData("formula", false)]
    [InlineData("noise within the bound", true)]
    [InlineData("noise beyond the bound", false)]
    [InlineData("loss unknown to the design", false)]
    [InlineData("loss that was told", true)]
    [InlineData("activation and inertia in an unstable game", true)]
    [InlineData("many agents", true)]
    [InlineData("many agents with mixed signs", false)]
    public async Task A_regulator_on_its_own_gives_the_experimenters_verdict(string kind, bool certified)
    {
        Deployment parts = Judged(kind).On(nodes: 2);

        RunOutcome outcome = await fixture.Host.RunAsync(parts, new() { AsksNodes = true });
        RunOutcome alone = outcome.Concluded(new(outcome.KnownFeatures, parts.Regulator.Brief.Settings), new());

        Assert.True(outcome.Design.Certified, outcome.Design.WhyNotCertified);
        Assert.Equal(certified, outcome.Summary.Certified);
        Assert.Equal(certified, alone.Summary.Certified);
    }

    [Fact]
    public void The_regulator_actor_is_not_shown_the_nodes_marks_of_events()
    {
        RegulatorSetup setup = Deployment.OnOneNode(Samples.Game(5)).Regulator;
        RunState steering = new() { Phase = RunPhase.Steer, Segment = new() { Rounds = 8 } };
        var played = new RunEvent.Played(new(new(Largest: 1, SumOfSquares: 2, TargetSize: 5), Paid: 3), InformedAsOf: 7);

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

    private static Scenario SelfTuning(Scenario scenario, Visibility sees) =>
        scenario with { Regulator = scenario.Regulator with { Policy = PolicyKind.SelfTuning, Sees = sees } };

    private static string FileOf(Scenario scenario)
    {
        using var temp = new TempFolder();
        MemberFiles files = MemberFiles.Of(scenario, Topology.Launched(2));
        (files.Regulator with { Deployment = Guid.Empty }).WriteTo(temp.Path);
        return File.ReadAllText(files.Regulator.PathIn(temp.Path));
    }

    // One faint link of the other sign, which no probe can tell from a weak one of the same.
    private static Scenario WithMixedSigns(Scenario scenario)
    {
        Network network = scenario.Game.Network;
        double[] weights = [-1e-6, .. network.Weights[1..]];
        Game game = scenario.Game with { Network = new(network.Names, network.RowStarts, network.Sources, weights) };
        Assert.Contains(game.Features(), feature => feature.Name == PlayFeature.MixedSigns);
        return scenario with { Game = game };
    }

    private static Scenario Judged(string kind)
    {
        Scenario plain = Samples.Game(5) with { Steer = new(20) };
        Scenario many = (Samples.Game(120, radius: 0.4) with { Steer = new(20) })
            .With(new DesignOptions { Method = DesignMethod.Diagonal }).WithTimingTold();
        Scenario bounded = plain.With(new DesignOptions { NoiseBound = 0.001 });
        Timing steering = new() { During = TimingScope.Steering };
        Timing lossy = steering with { Loss = new([0.1, 0, 0.2, 0, 0]) };
        Timing slow = steering with { Activation = new([0.9, 0.95, 0.9, 0.92, 0.9]), Inertia = new([0.1, 0.2, 0.1, 0.1, 0.1]) };
        return kind switch
        {
            "mixed signs" => WithMixedSigns(plain),
            "formula" => plain with { Game = plain.Game with { Response = Responses.Of("(d + u + w*s)/q", []) } },
            "noise within the bound" => bounded with { Timing = new() { Noise = PerAgent.All(0.0005) } },
            "noise beyond the bound" => bounded with { Timing = steering with { Noise = new([0, 0, 0.002, 0, 0]) } },
            "loss unknown to the design" => plain with { Timing = lossy },
            "loss that was told" => (plain with { Timing = lossy }).WithTimingTold(),
            "activation and inertia in an unstable game" =>
                (Samples.Game(5, radius: 1.1) with { Steer = new(20), Timing = slow }).WithTimingTold(),
            "many agents" => many,
            "many agents with mixed signs" => WithMixedSigns(many),
            _ => plain,
        };
    }

    private static object[] GivenTo(NodeSetup node, int resident) =>
    [
        node.SetupOf(resident),
        new RevisionRule(node.Timing, node.AgentsInGame, node.TimingKey),
        new Agents.Delivery.LinkTiming(node.Timing, node.TimingKey),
    ];

    private static IEnumerable<string> ReachedFrom(Assembly assembly) => assembly.GetReferencedAssemblies()
        .Where(name => name.Name.StartsWith("AgentsSim.", StringComparison.OrdinalIgnoreCase))
        .SelectMany(name => ReachedFrom(Assembly.Load(name)).Append(name.Name.Split('.')[1]));
}
