using AgentsSim.Common;

namespace AgentsSim.Scenarios.Documents;

/// <summary>
/// Applies <c>--set KEY=VALUE</c>. The document that was read stays as it is; only the path to the key is copied.
/// </summary>
internal static class Overrides
{
    public static Node Apply(Node root, string set)
    {
        var origin = new Origin("--set " + Excerpt.Of(set), Line: 0);
        if (set.Split('=', 2) is not [string key, string text])
            throw new InputException($"{origin}: no '='. Write KEY=VALUE, such as --set steer.rounds=200.");
        string[] path = key.Split('.', StringSplitOptions.TrimEntries);
        if (path.Length > DocumentLimits.Depth || path.Contains(""))
            throw new InputException($"{origin}: the key must be words joined by dots, such as steer.rounds.");
        if (key.Contains('[', StringComparison.Ordinal) || path.Any(part => char.IsAsciiDigit(part[0])))
        {
            throw new InputException(
                $"{origin}: one entry of a list cannot be set. Give the whole list, such as --set \"game.q=[1, 2]\".");
        }
        text = text.Trim();
        return With(
            root, path, text is ['[' or '{' or '"' or '\'', ..] ? YamlTree.Parse(text, origin) : Scalar.Unquoted(origin, text));
    }

    private static Node With(Node? node, string[] path, Node value)
    {
        if (path is not [string first, .. string[] rest])
            return value;
        Mapping mapping = node as Mapping ?? new Mapping(value.Origin, []);
        var entry = new Entry(value.Origin, first, value);
        Entry? old = mapping.Entries.FirstOrDefault(each => each.Key == entry.Key);
        if (rest.Length > 0)
            entry = new(old?.Value is Mapping ? old.Origin : value.Origin, first, With(old?.Value, rest, value));
        return mapping with { Entries = [.. mapping.Entries.Where(each => !ReferenceEquals(each, old)), entry] };
    }
}
