using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Scenarios.Tests.Loading;

internal static class Load
{
    public const string Small = """
        game:
          q: [1, 2, 4]
          w: -0.5
          d: 6
          network:
            matrix:
              - [0, 1, 0]
              - [0.5, 0, 0.25]
              - [0, 1, 0]
        regulator:
          target: [1, 2, 3]

        """;

    public static Scenario Text(string text, params string[] sets) => new ScenarioSource(text, "s.yaml", "").Load(sets);

    public static Scenario With(params string[] sets) => Text(Small, sets);

    public static string Error(string text, params string[] sets) =>
        Assert.Throws<InputException>(() => Text(text, sets)).Message;

    public static void Says(string message, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));

    /// <summary>Everything in a scenario, with numbers in full, for comparing two.</summary>
    public static string Contents(Scenario scenario) => System.Text.Json.JsonSerializer.Serialize(scenario, JsonFile.Options);
}
