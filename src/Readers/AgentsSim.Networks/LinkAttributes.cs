using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>
/// Finds the weight and the relation among a link's named attributes. A reader calls <see cref="Set"/> for each
/// attribute, then <see cref="AddLink"/>.
/// </summary>
internal sealed class LinkAttributes(NetworkDraft draft)
{
    private const int MostRemembered = 100;

    private readonly string[] weightKeys =
        !draft.KeepsWeights ? [] : draft.Options.Weight is { } name ? [NameText.Key(name)] : WeightKeys;
    private readonly HashSet<string> otherNumbers = [];
    private readonly HashSet<string> usedKeys = [];
    private readonly Dictionary<string, string> defaults = [];
    private Dictionary<string, string> values = [];
    private bool anyLink;

    /// <summary>The names that weights go by, the likeliest first.</summary>
    public static string[] WeightKeys { get; } = ["weight", "weights", "edgeweight", "value", "w"];

    /// <summary>Whether numbers of this name are sure not to be weights.</summary>
    public static bool IsBookkeeping(string key) =>
        key is "" or "id" or "edgeid" or "key" or "networkxkey" or "label" or "name" or "index"
            or "time" or "timestamp" or "date" or "year"
        || RelationChoice.FirmKeys.Contains(key) || RelationChoice.LooseKeys.Contains(key);

    public static string UnusedWarning(IEnumerable<string> names, NetworkOptions options) =>
        $"every link got the weight 1, although links carry numbers named {Wording.List(names)}. " +
        $"To use one, give {options.Names.Of("weight", names.First())}; {options.Names.Of("weight", "none")} confirms the 1.";

    public void SetDefault(string name, string value) => defaults[NameText.Key(name)] = value;

    /// <summary>False if the link has another value for its weight already.</summary>
    public bool Set(string name, string value)
    {
        string key = NameText.Key(name), text = value.Trim();
        bool clashes = weightKeys.Contains(key) && values.TryGetValue(key, out string? earlier) && earlier != text;
        if (text != "")
            values[key] = text;
        if (otherNumbers.Count < MostRemembered && !IsBookkeeping(key) && TryParse(text, out _))
            otherNumbers.Add(name);
        return !clashes;
    }

    public void AddLink(int from, int to, Direction direction, long line)
    {
        anyLink = true;
        string? firm = First(RelationChoice.FirmKeys)?.Value;
        draft.Relations.MustChoose |= firm is not null;
        if (draft.Relations.Admits(firm ?? First(RelationChoice.LooseKeys)?.Value))
            draft.Add(from, to, Weight(line), direction);
        // Clearing takes time in proportion to the most that the dictionary has ever held.
        if (values.Count > MostRemembered)
            values = [];
        values.Clear();
    }

    public void Conclude()
    {
        NetworkOptions options = draft.Options;
        if (usedKeys.Count > 1)
        {
            throw draft.File.Error($"some links have {string.Join(" and others ", usedKeys.Select(key => $"'{key}'"))}. " +
                $"Name the weight with {options.Names.Of("weight")}.");
        }
        if (!anyLink || !draft.KeepsWeights || usedKeys.Count > 0)
            return;
        if (options.Weight is { } name)
        {
            throw draft.File.Error($"no link has an attribute {Wording.Quote(name)}. " + (otherNumbers.Count == 0
                ? $"Leave out {options.Names.Of("weight")}."
                : $"Give {options.Names.Of("weight")} one of {Wording.List(otherNumbers)}."));
        }
        if (otherNumbers.Count > 0)
            draft.Warn(UnusedWarning(otherNumbers, options));
    }

    private static bool TryParse(string text, out double value) =>
        NumberText.TryParsePlain(text, out value) || HexFloat.TryParse(text, out value);

    private double Weight(long line)
    {
        if (First(weightKeys) is not var (key, text))
            return 1;
        usedKeys.Add(key);
        return TryParse(text, out double weight) ? weight : throw draft.File.Error(line,
            $"the {key} {Wording.Quote(text)} is not a finite number with a decimal point. Correct it, or give " +
            $"{draft.Options.Names.Of("weight")} another attribute or none.");
    }

    private (string Key, string Value)? First(string[] keys)
    {
        foreach (string key in keys)
        {
            if (values.TryGetValue(key, out string? value) || defaults.TryGetValue(key, out value))
                return (key, value);
        }
        return null;
    }
}
