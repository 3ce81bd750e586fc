using System.Globalization;
using System.Text.RegularExpressions;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Scenarios.Documents;

/// <summary>
/// Applies <c>--set KEY=VALUE</c>. The document that was read stays as it is; only the path to the key is copied.
/// </summary>
internal static partial class Overrides
{
    public static Node Apply(Node root, string set)
    {
        var origin = new Origin("--set " + Excerpt.Of(set), Line: 0);
        if (set.Split('=', 2) is not [string key, string text])
            throw new InputException($"{origin}: no '='. Write KEY=VALUE, such as --set steer.rounds=200.");
        string[] path = BracketedIndex().Replace(key, ".$1").Split('.', StringSplitOptions.TrimEntries);
        if (path.Length > DocumentLimits.Depth || IsIndex(path[0]) || path.Any(part => part == "" || part.Contains('[')))
        {
            throw new InputException(
                $"{origin}: the key must be words and places in lists, joined by dots, such as steer.rounds or events.0.round.");
        }
        text = text.Trim();
        Node value = text is ['[' or '{' or '"' or '\'', ..] ? YamlTree.Parse(text, origin) : Scalar.Unquoted(origin, text);
        return With(root, path, depth: 0, value);
    }

    private static string? NameOf(Node item) =>
        ((item as Mapping)?.Entries.FirstOrDefault(entry => entry.Key == "name")?.Value as Scalar)?.Text;

    private static bool IsIndex(string part) => part.TrimStart('-') is [>= '0' and <= '9', ..];

    private static Node With(Node? node, string[] path, int depth, Node value)
    {
        if (depth == path.Length)
            return value;

        // An entry that has a name, as a cap has, may be called by it.
        int named = (node as Sequence)?.Items.Select(NameOf).ToList().IndexOf(path[depth]) ?? -1;
        if (named >= 0 && !IsIndex(path[depth]))
            return WithItem(node, [.. path[..depth], $"{named}", .. path[(depth + 1)..]], depth, value);
        return IsIndex(path[depth]) ? WithItem(node, path, depth, value) : WithEntry(node, path, depth, value);
    }

    private static Mapping WithEntry(Node? node, string[] path, int depth, Node value)
    {
        if (node is Sequence { Items: [Mapping, ..] } entries)
        {
            string list = string.Join('.', path[..depth]);
            if (entries.Items.Select(NameOf).OfType<string>().ToArray() is [_, ..] names)
            {
                throw new InputException($"{value.Origin}: {list} has no entry named {Wording.Quote(path[depth])}. Give one of " +
                    $"{Wording.List(names)}, or its place counted from 0, as in {list}.0.max.");
            }
            throw new InputException($"{value.Origin}: {list} is a list. Say which entry is meant, counted from 0, " +
                $"as in {list}.0.{string.Join('.', path[depth..])}.");
        }
        Mapping mapping = node as Mapping ?? new Mapping(value.Origin, []);
        var entry = new Entry(value.Origin, path[depth], value);
        Entry? old = mapping.Entries.FirstOrDefault(each => each.Key == entry.Key);
        if (depth + 1 < path.Length)
        {
            Origin origin = old?.Value is Mapping ? old.Origin : value.Origin;
            entry = new(origin, path[depth], With(old?.Value, path, depth + 1, value));
        }
        return mapping with { Entries = [.. mapping.Entries.Where(each => !ReferenceEquals(each, old)), entry] };
    }

    private static Sequence WithItem(Node? node, string[] path, int depth, Node value)
    {
        string list = string.Join('.', path[..depth]);
        Node[] items = node switch
        {
            Sequence sequence => [.. sequence.Items],
            NumberSequence numbers => [.. Enumerable.Range(0, numbers.Values.Length).Select(numbers.ItemAt)],
            _ => throw new InputException($"{value.Origin}: {list} is not a list in this scenario, so one entry cannot be set. " +
                $"Give the whole list, as in \"{list}=[…]\"."),
        };
        if (!int.TryParse(path[depth], NumberStyles.None, CultureInfo.InvariantCulture, out int index) || index >= items.Length)
        {
            throw new InputException($"{value.Origin}: {list} has {Wording.Count(items.Length, "item")}, counted from 0, so " +
                $"there is no item {Excerpt.Of(path[depth])}. Give the whole list to make it longer.");
        }
        items[index] = With(items[index], path, depth + 1, value);
        return new(node.Origin, items);
    }

    [GeneratedRegex(@"\[\s*(-?[0-9]+)\s*\]")]
    private static partial Regex BracketedIndex();
}
