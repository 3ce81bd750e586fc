using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Scenarios.Documents;

namespace AgentsSim.Scenarios.Fields;

/// <summary>A mapping whose keys are all known and stand once. A key with an empty value counts as absent.</summary>
internal sealed class Section
{
    private readonly Dictionary<string, Field> fields = [];

    public Section(Field self, string[] known)
    {
        Self = self;
        if (self.Node is not Mapping mapping)
        {
            throw self.MustBe(
                $"a mapping of keys to values ({string.Join(", ", known)})",
                " Check the indentation, and put a space after each colon.");
        }
        foreach (Entry entry in mapping.Entries)
        {
            var field = new Field(KeyOf(Excerpt.Of(entry.Key)), entry.Origin, entry.Value);
            if (Array.IndexOf(known, entry.Key) < 0)
            {
                throw field.Error(
                    $"is an unknown key. {Advice(entry.Key, known)} The keys here are: {string.Join(", ", known)}.");
            }
            if (!fields.TryAdd(entry.Key, field))
                throw field.Error($"is given twice, first at {fields[entry.Key].Origin}. Keep one.");
        }
    }

    public Field Self { get; }

    public Field? this[string key] => fields.GetValueOrDefault(key) is { Node: not Scalar { Text: null } } field ? field : null;

    public Field Required(string key, string example) => this[key] ?? throw Missing(key, $"Add it, such as {key}: {example}.");

    public InputException Missing(string key, string fix) =>
        new($"{fields.GetValueOrDefault(key)?.Origin ?? Self.Origin}: {KeyOf(key)} is missing. {fix}");

    /// <summary>The section at a key; an empty one if the key is absent, so that all its defaults apply.</summary>
    public Section Inner(string key) => (this[key] ?? new Field(KeyOf(key), Self.Origin, new Mapping(Self.Origin, []))).Section();

    /// <summary>Which of several alternatives is given. One from <c>--set</c> replaces the file's.</summary>
    public string? OneOf(params string[] keys)
    {
        string[] given = Array.FindAll(keys, key => this[key] is not null);
        if (given.Length > 1 && Array.FindAll(given, key => fields[key].Origin.IsOverride) is [string overriding])
            return overriding;
        return given.Length <= 1
            ? given.FirstOrDefault()
            : throw fields[given[1]].Error(
                $"cannot stand beside {KeyOf(given[0])} ({fields[given[0]].Origin}). Keep one of them.");
    }

    /// <summary>Refuses keys that would otherwise be ignored in silence.</summary>
    public void Refuse(string why, params string[] keys)
    {
        foreach (string key in keys)
        {
            if (this[key] is { } field)
                throw field.Error($"{why}. Remove it{(field.Origin.IsOverride ? "" : $", or add --set {field.Key}=null")}.");
        }
    }

    private string KeyOf(string key) => Self.Key == "" ? key : $"{Self.Key}.{key}";

    private static string Advice(string key, string[] known)
    {
        if (key != "" && key.All(char.IsAsciiDigit))
            return "If it is the end of a number, write decimals with a point.";
        if (key.Any("()+*/^<>".Contains))
            return "If it is the end of a formula, put the whole formula in quotes: between braces, a comma ends a value.";
        if (key.Contains(':', StringComparison.Ordinal))
            return "Put a space after the colon.";
        string nearest = $"Did you mean '{Spelling.Nearest(key, known)}'";
        string? home = ScenarioKeys.Sections.FirstOrDefault(section => section.Value.Contains(key)).Key;
        return home is null ? nearest + "?" : $"{nearest}, or '{key}' {(home == "" ? "at the top level" : "under " + home)}?";
    }
}
