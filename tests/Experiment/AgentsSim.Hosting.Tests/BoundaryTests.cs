using System.Reflection;
using System.Text.Json;
using AgentsSim.Agents;
using AgentsSim.Core;
using AgentsSim.Protocol;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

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
            JsonSerializer.Serialize(Deployment.OnOneNode(scenario).Regulator, JsonFile.Options);

        Assert.Equal(SetupOf(scenario), SetupOf(scenario with { Game = Samples.Game(5, seed: 2).Game }));
        Assert.DoesNotContain("987654321012", SetupOf(scenario), StringComparison.Ordinal);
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
        Assert.Equal(["attempt", "node", "round", "offset", "actions"], crossed.Fields);
    }

    private static IEnumerable<string> ReachedFrom(Assembly assembly) => assembly.GetReferencedAssemblies()
        .Where(name => name.Name.StartsWith("AgentsSim.", StringComparison.OrdinalIgnoreCase))
        .SelectMany(name => ReachedFrom(Assembly.Load(name)).Append(name.Name.Split('.')[1]));
}
