using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using AgentsSim.Common;
using AgentsSim.Networks;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;
using Json.Schema;

namespace AgentsSim.Scenarios.Tests.Loading;

public class SchemaTests
{
    private static readonly JsonNode Schema = JsonNode.Parse(Examples.Schema);
    private static readonly JsonSchema Validator = JsonSchema.FromText(Examples.Schema);

    public static TheoryData<string> ExampleNames => [.. Examples.Names];

    [Fact]
    public void The_schema_has_exactly_the_keys_of_the_loader()
    {
        static IEnumerable<string> KeysAt(string key) =>
            Forms(At(key)).SelectMany(form => Properties(form).Select(property => property.Key));
        foreach ((string key, string[] known) in ScenarioKeys.Sections)
            Assert.Equal(known.Order(), KeysAt(key).Order());
        Assert.Equal(ColumnChoice.LinkRoles.Order(), KeysAt("game.network.columns").Order());
        Assert.Equal(ColumnChoice.AgentRoles.Order(), KeysAt("game.agents.columns").Order());
        Assert.Equal(ScenarioKeys.Draws.Order(), KeysAt("game.q").Order());
        Assert.Equal(ScenarioKeys.Target.Order(), KeysAt("regulator.target").Order());
        Assert.Equal(ScenarioKeys.Delay.Order(), KeysAt("timing.neighbor_delay").Order());
    }

    [Theory]
    [InlineData("record")]
    [InlineData("timing.mode")]
    [InlineData("timing.during")]
    [InlineData("timing.neighbor_delay.per")]
    [InlineData("regulator.design.method")]
    [InlineData("regulator.design.objective")]
    [InlineData("regulator.policy")]
    [InlineData("game.network.generate")]
    [InlineData("game.network.normalize")]
    public void The_schema_offers_exactly_the_words_of_the_loader(string key) => Load.Says(
        Load.Error(Load.Small, "timing.neighbor_delay.uniform=[0, 1]", key + "=?"),
        $"one of {string.Join(", ", At(key)["enum"].AsArray())}, but");

    [Fact]
    public void The_schema_offers_every_network_format() =>
        Assert.Equal(
            NetworkOptions.Formats, At("game.network.format")["enum"].AsArray().Select(format => format.ToString()));

    [Fact]
    public void The_schema_and_the_loader_accept_the_same_numbers()
    {
        string[] sections =
            ["steer", "timing", "timing.clocks", "regulator", "regulator.probe", "regulator.design", "privacy.mask"];
        IEnumerable<string> keys = sections.SelectMany(key => ScenarioKeys.Sections[key].Select(inner => $"{key}.{inner}"))
            .Concat(["seed", "version", "game.q", "game.w", "game.x0"]);
        foreach (string key in keys)
        {
            foreach (string value in new[] { "-1", "0", "0.0001", "0.5", "1", "2", "1001", "5000", "1e10", "1e13" })
            {
                string[] sets = ["privacy.mask={epsilon: 1, d: 1, w: 1}", $"{key}={value}"];
                bool loads = Record.Exception(() => Load.With(sets)) is not InputException;
                Assert.True(
                    loads == IsValid(Load.Small, sets), $"{key}={value}: the loader {(loads ? "accepts" : "refuses")} it");
            }
        }
    }

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void Every_example_is_valid_and_loads_and_so_is_its_resolved_form(string name)
    {
        Assert.True(IsValid(Examples.Text(name)));
        using var folder = new TempFolder();
        ResolvedScenario.Write(
            folder["resolved.json"], ScenarioSource.Example(name).Load(name == "million" ? ["game.network.agents=300"] : []));
        Assert.True(IsValid(File.ReadAllText(folder["resolved.json"])));
    }

    private static bool IsValid(string text, params string[] sets) =>
        Validator.Evaluate(
            JsonSerializer.SerializeToElement(AsJson(sets.Aggregate(Document.Parse(text, "s.yaml"), Overrides.Apply)))).IsValid;

    private static object AsJson(Node node) => node switch
    {
        Mapping mapping => mapping.Entries.ToDictionary(entry => entry.Key, entry => AsJson(entry.Value)),
        Sequence list => list.Items.Select(AsJson).ToArray(),
        NumberSequence list => list.Values,
        Scalar { Text: var text } when decimal.TryParse(
            text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) => number,
        Scalar { Text: var text } when bool.TryParse(text, out bool flag) => flag,
        _ => ((Scalar)node).Text,
    };

    private static JsonNode At(string key) => key.Split('.', StringSplitOptions.RemoveEmptyEntries)
        .Aggregate(
            Schema, (outer, inner) => Forms(outer).Select(form => Properties(form)[inner]).First(found => found is not null));

    private static JsonObject Properties(JsonNode form) => form["properties"]?.AsObject() ?? [];

    private static IEnumerable<JsonNode> Forms(JsonNode schema) => schema["$ref"] is { } reference
        ? Forms(Schema["$defs"][reference.ToString().Split('/')[^1]])
        : schema["anyOf"]?.AsArray().SelectMany(Forms) ?? [schema];
}
