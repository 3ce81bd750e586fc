using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>regulator.caps</c>, and the <c>caps</c> of an event, which move their limits.</summary>
internal static class CapsSection
{
    public const int MostCaps = 256;

    // Each cap holds a weight for every agent.
    private const long MostWeights = 20_000_000;
    private const int LongestName = 100;
    private const string Example = "[{name: emissions, weights: 1, max: 40}]";

    // Their squares, summed over all agents, neither overflow nor vanish.
    private static readonly Bounds Weights = new(-1e100, 1e100);
    private const double SmallestLargestWeight = 1e-100;

    public static Cap[] Read(Field? list, int agents, NumberSource numbers)
    {
        if (list is null)
            return [];
        Section[] entries = EntriesOf(list, ScenarioKeys.Cap, Example);
        if ((long)entries.Length * agents > MostWeights)
        {
            throw list.Error($"has {entries.Length} caps on {agents} agents, but all caps together may have at most " +
                $"{MostWeights} weights. Use fewer caps.");
        }
        return Array.ConvertAll(entries, entry => CapOf(entry, list.Key, agents, numbers));
    }

    /// <summary>The caps after an event. A limit that it does not name stays as it was.</summary>
    public static Cap[] Moved(Field list, IReadOnlyList<Cap> before)
    {
        if (before.Count == 0)
            throw list.Error("moves a cap, but there is none. Declare it under regulator.caps.");
        Cap[] caps = [.. before];
        Section[] entries = EntriesOf(list, ScenarioKeys.MovedCap, "[{name: emissions, max: 30}]");
        if (entries.Length == 0)
            throw list.Error("is empty. Name a cap and its new limit, such as [{name: emissions, max: 30}].");
        foreach (Section entry in entries)
        {
            string name = NameOf(entry);
            int index = Array.FindIndex(caps, cap => cap.Name == name);
            if (index < 0)
                throw entry["name"]!.MustBe("the name of a cap", $" The caps are {Wording.List(caps.Select(cap => cap.Name))}.");
            caps[index] = WithLimits(caps[index], entry);
        }
        return caps;
    }

    private static Section[] EntriesOf(Field list, string[] keys, string example)
    {
        if (!list.IsList)
            throw list.MustBe($"a list, such as {example}");
        if (list.Count() > MostCaps)
            throw list.Error($"has {list.Count()} caps, and may have at most {MostCaps}.");
        Section[] entries = [.. Enumerable.Range(0, list.Count()).Select(index => new Section(list.Item(index), keys))];
        HashSet<string> names = [];
        foreach (Section entry in entries)
        {
            if (!names.Add(NameOf(entry)))
                throw entry["name"]!.Error($"is {Wording.Quote(NameOf(entry))} a second time. Name each cap once.");
        }
        return entries;
    }

    private static string NameOf(Section entry)
    {
        Field field = entry.Required("name", "emissions");
        string name = field.Text().Trim();
        return name.Length is > 0 and <= LongestName ? name : throw field.MustBe($"a text of 1 to {LongestName} characters");
    }

    private static Cap CapOf(Section entry, string listKey, int agents, NumberSource numbers)
    {
        string name = NameOf(entry);

        // A draw depends on its key, so the key holds the cap's name and not its place: reordering the caps changes no weight.
        Field given = entry["weights"] ?? entry.Self with { Node = Scalar.Unquoted(entry.Self.Origin, "1") };
        Field field = given with { Key = $"{listKey}.{name}.weights" };
        double[] weights = numbers.Each(field, agents, Weights);
        if (weights.Max(Math.Abs) < SmallestLargestWeight)
            throw field.Error("are all 0, or nearly so, and the cap counts nobody. Give some agent a weight.");
        return WithLimits(new(name, weights), entry);
    }

    private static Cap WithLimits(Cap cap, Section entry)
    {
        if ((entry["min"] ?? entry["max"]) is null)
            throw entry.Self.Error("has no limit. Give it max, min or both, such as max: 40.");
        double min = entry["min"] is { } floor ? Limit(floor, LimitSide.Lower) : cap.Min;
        double max = entry["max"] is { } ceiling ? Limit(ceiling, LimitSide.Upper) : cap.Max;
        if (min > max)
        {
            throw entry.Self.Error(FormattableString.Invariant(
                $"leaves {Wording.Quote(cap.Name)} with min {min} and max {max}. Its min must be at most its max."));
        }
        return cap with { Min = min, Max = max };
    }

    private static double Limit(Field field, LimitSide side)
    {
        if (field.Node is not Scalar)
            throw field.MustBe("one number, since it limits a total", " Give each agent's part in weights.");
        double limit = side.Limit(field);
        return limit == -side.Open ? throw field.MustBe($"a finite number, or {side.Word} for no limit") : limit;
    }
}
