using AgentsSim.Scenarios.Fields;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios.Sections;

/// <summary>What the readers of one scenario's sections share.</summary>
internal sealed class LoadContext(long seed, ScenarioFiles files)
{
    public ScenarioFiles Files => files;

    public NumberSource Numbers { get; } = new(seed, files);

    public List<string> Warnings { get; } = [];

    /// <summary>The keys whose values were worked out from the agents' true parameters.</summary>
    public List<string> FromTrueParameters { get; } = [];

    public static TableOptions TableOptionsOf(Section section) => new()
    {
        Encoding = section["encoding"]?.Text(),
        Delimiter = section["delimiter"]?.Text(),
        Decimal = section["decimal"]?.Text(),
        Sheet = section["sheet"]?.Text(),
        Names = OptionNames.Under(section.Self.Key),
    };

    /// <summary>The options of a section as text, to tell one way of reading a file from another.</summary>
    public static string Fingerprint(Section section, IEnumerable<string> keys) =>
        string.Join('\n', keys.Select(key => section[key]?.Text()));

    /// <summary>A key of the scenario wins over a column of the agent table, but never in silence.</summary>
    public void NoteOverride(Field? field, double[]? column)
    {
        if (field is { Origin.IsOverride: false } && column is not null)
        {
            Warnings.Add(
                $"{field.Origin}: {field.Key} is used in place of the agent table's column. Remove the key to use the column.");
        }
    }
}
