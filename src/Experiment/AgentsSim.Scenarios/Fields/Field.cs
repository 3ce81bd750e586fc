using System.Globalization;
using System.Text.Json;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Scenarios.Documents;

namespace AgentsSim.Scenarios.Fields;

/// <summary>A value with its full key and its place, which every error about it names.</summary>
internal sealed record Field(string Key, Origin Origin, Node Node)
{
    public bool IsList => Node is Sequence or NumberSequence;

    public bool IsMapping => Node is Mapping;

    public InputException Error(string problem) => new($"{Origin}: {(Key == "" ? "the scenario" : Key)} {problem}");

    public InputException MustBe(string wanted, string hint = "") => Error($"must be {wanted}, but is {Shown()}.{hint}");

    /// <summary>Whether the value is this word, in any letter case, and with '-' and '_' alike.</summary>
    public bool Is(string word) => Node is Scalar { Text: { } text } && Plain(text) == Plain(word);

    public string Text() => Node is Scalar { Text: { } text } ? text : throw MustBe("text");

    public bool Flag() => Is("true") || Is("yes") || (Is("false") || Is("no") ? false : throw MustBe("true or false"));

    public bool IsNumber(out double value)
    {
        value = 0;
        return Node is Scalar { Text: { } text }
            && double.TryParse(Digits(text), NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    public double Number(Bounds bounds) => IsNumber(out double value) && bounds.Contains(value)
        ? value
        : throw MustBe(bounds.ToString(), Node is Scalar { Text: { } text } && text.Contains(',', StringComparison.Ordinal)
            ? " Write decimals with a point and no thousands separator, and a list in brackets."
            : "");

    public int Integer(int min, int max) => (int)Number(Bounds.Integers(min, max));

    /// <summary>All 64 bits, which a double would round.</summary>
    public long Long() => Node is Scalar { Text: { } text }
        && long.TryParse(Digits(text), NumberStyles.Float, CultureInfo.InvariantCulture, out long value)
        ? value
        : throw MustBe("a whole number that fits in 64 bits");

    public T Choice<T>(JsonNamingPolicy? spelling = null, T? except = null) where T : struct, Enum
    {
        T[] choices = [.. Enum.GetValues<T>().Where(choice => !choice.Equals(except))];
        string[] words = [.. choices.Select(choice => (spelling ?? JsonNamingPolicy.SnakeCaseLower).ConvertName($"{choice}"))];
        int chosen = Array.FindIndex(words, Is);
        return chosen >= 0 ? choices[chosen] : throw MustBe("one of " + string.Join(", ", words), Suggestion(words));
    }

    public string Suggestion(IEnumerable<string> words) =>
        Node is Scalar { Text: { } text } && !IsNumber(out _) ? $" Did you mean '{Spelling.Nearest(text, words)}'?" : "";

    public int Count() => Node switch
    {
        Sequence list => list.Items.Count,
        NumberSequence list => list.Values.Length,
        _ => throw MustBe("a list in brackets"),
    };

    public Field Item(int index, string noun = "entry")
    {
        Node item = Node is NumberSequence numbers ? numbers.ItemAt(index) : ((Sequence)Node).Items[index];
        return new(Key.EndsWith(')') ? $"{Key[..^1]}, {noun} {index + 1})" : $"{Key} ({noun} {index + 1})", item.Origin, item);
    }

    public string[] Texts() => [.. Enumerable.Range(0, Count()).Select(index => Item(index).Text())];

    /// <summary>A list of numbers. The array may be the document's own: leave it unchanged.</summary>
    public double[] Numbers(Bounds bounds, string noun = "entry")
    {
        if (Node is NumberSequence list && Array.TrueForAll(list.Values, bounds.Contains))
            return list.Values;
        var values = new double[Count()];
        for (int index = 0; index < values.Length; index++)
            values[index] = Item(index, noun).Number(bounds);
        return values;
    }

    public (double Low, double High) Interval(Bounds bounds, bool mayBePoint = false)
    {
        if (!IsList || Numbers(bounds) is not [double low, double high])
            throw MustBe("two numbers, [low, high]");
        if (low > high || (low == high && !mayBePoint) || !double.IsFinite(high - low))
            throw Error(FormattableString.Invariant($"is [{low}, {high}]. Write [low, high], with the lower number first."));
        return (low, high);
    }

    /// <summary>The mapping at this key, checked against the keys that <see cref="ScenarioKeys"/> gives it.</summary>
    public Section Section() => new(this, ScenarioKeys.Sections[Key]);

    private string Shown() => Node switch
    {
        Scalar { Text: { } text } => IsNumber(out _) ? Excerpt.Of(text) : $"'{Excerpt.Of(text)}'",
        Scalar => "empty",
        Mapping => "a mapping",
        _ => $"a list of {Count()}",
    };

    private static string Plain(string word) => word.Trim().Replace('-', '_').ToLowerInvariant();

    // YAML allows 1_000_000, and a number pasted from a paper has a true minus sign.
    private static string Digits(string text) => text.Trim().Replace("_", "", StringComparison.Ordinal).Replace('−', '-');
}
