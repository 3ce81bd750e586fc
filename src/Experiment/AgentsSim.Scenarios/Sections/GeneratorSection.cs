using System.Text.Json;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Games.Generators;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>game.network.generate</c> and the keys that go with it.</summary>
internal static class GeneratorSection
{
    public static Network Read(Section section, int? tableRows, NumberSource numbers)
    {
        NetworkRecipe recipe = Recipe(section, tableRows);
        if (recipe.ExpectedLinks > NetworkBuilder.MaxLinks)
        {
            throw section["generate"]!.Error(
                $"would make {recipe.ExpectedLinks:N0} links, and the limit is {NetworkBuilder.MaxLinks:N0}. " +
                "Use fewer agents or a lower degree.");
        }
        Func<int, int, double> weight = section["weight"] switch
        {
            { IsMapping: true } draw => numbers.Draw(draw, Bounds.Any),
            var given => Constant(given?.Number(Bounds.Any) ?? 1),
        };
        return recipe.Generate(numbers.KeyFor("game.network"), pair => weight(pair.Low, pair.High));
    }

    private static Func<int, int, double> Constant(double weight) => (_, _) => weight;

    // Keys of the other generators are checked but not refused, so that one sweep can vary the generator.
    private static NetworkRecipe Recipe(Section section, int? tableRows)
    {
        NetworkKind kind = section["generate"]!.Choice<NetworkKind>(JsonNamingPolicy.KebabCaseLower);
        int agents = section["agents"]?.Integer(1, NetworkBuilder.MaxAgents) ?? tableRows
            ?? throw section.Missing("agents", "Say how many there are, such as agents: 100.");
        var recipe = new NetworkRecipe(kind, agents) { Columns = section["columns"]?.Integer(1, agents) };
        if (section["rewire"] is { } rewire)
            recipe = recipe with { Rewire = rewire.Number(Bounds.Chance) };
        if (kind != NetworkKind.ErdosRenyi)
            section.Refuse("applies only to erdos-renyi", "probability");

        if (section.OneOf("degree", "probability") is not { } key)
        {
            return !recipe.TakesDegree || kind == NetworkKind.Ring
                ? recipe
                : throw section.Missing("degree", "Say how many neighbors an agent has, such as degree: 4.");
        }
        Field given = section[key]!;
        recipe =
            recipe with { Degree = key == "degree" ? given.Number(Bounds.Positive) : given.Number(Bounds.Chance) * (agents - 1) };
        return recipe.DegreeRequirement is { } requirement ? throw given.MustBe(requirement) : recipe;
    }
}
