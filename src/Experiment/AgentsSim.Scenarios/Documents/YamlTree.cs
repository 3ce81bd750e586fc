using AgentsSim.Common;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace AgentsSim.Scenarios.Documents;

/// <summary>YAML to nodes, from the parser's events: no tag can name a type, and an alias shares its node.</summary>
internal sealed class YamlTree(string text, Origin start)
{
    private readonly Parser parser = new(new StringReader(text));
    private readonly Dictionary<string, (Node Node, long Values)> anchors = [];
    private long values;
    private long aliasedValues;

    private Origin Here => At(parser.Current?.Start.Line ?? 1);

    public static Node Parse(string text, Origin start)
    {
        if (text.Length > DocumentLimits.YamlCharacters)
            throw DocumentLimits.TooLong(start.Source, "YAML", DocumentLimits.YamlCharacters);
        var tree = new YamlTree(text, start);
        try
        {
            return tree.OnlyDocument();
        }
        catch (YamlException error)
        {
            throw tree.Invalid(error.Start.Line, error.Message, error);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner reports some unclosed brackets and bad escapes in this way.
            throw tree.Invalid(tree.Here.Line, "A bracket or a quote is not closed.", error);
        }
    }

    private Node OnlyDocument()
    {
        Node root = new Scalar(start, null);
        parser.Consume<Events.StreamStart>();
        while (parser.TryConsume<Events.DocumentStart>(out _))
        {
            Node next = Value(depth: 0);
            if (root is Scalar { Text: null })
                root = next;
            else if (next is not Scalar { Text: null })
                throw new InputException($"{next.Origin}: a second document starts after '---'. Keep one scenario in a file.");
            parser.Consume<Events.DocumentEnd>();
        }
        return root;
    }

    private Node Value(int depth)
    {
        if (parser.TryConsume<Events.AnchorAlias>(out Events.AnchorAlias? alias))
            return Aliased(alias);
        Events.NodeEvent opening = parser.Consume<Events.NodeEvent>();
        Origin origin = At(opening.Start.Line);
        if (depth > DocumentLimits.Depth)
            throw DocumentLimits.TooDeep(origin);
        if (!opening.Tag.IsEmpty && !IsPlainTag(opening.Tag.Value))
        {
            throw new InputException(
                $"{origin}: the tag {opening.Tag} is not supported. Write plain numbers, lists and mappings.");
        }
        long before = values++;
        Node node = opening switch
        {
            Events.Scalar { Style: ScalarStyle.Plain } plain => Scalar.Unquoted(origin, plain.Value),
            Events.Scalar quoted => new Scalar(origin, quoted.Value),
            Events.SequenceStart => new Sequence(origin, Items(depth + 1)),
            _ => new Mapping(origin, Entries(depth + 1)),
        };
        if (!opening.Anchor.IsEmpty)
            anchors[opening.Anchor.Value] = (node, values - before);
        return node;
    }

    private static bool IsPlainTag(string tag) =>
        tag.Replace("tag:yaml.org,2002:", "", StringComparison.Ordinal)
            is "!" or "str" or "int" or "float" or "bool" or "null" or "seq" or "map" or "merge";

    private List<Node> Items(int depth)
    {
        List<Node> items = [];
        while (!parser.TryConsume<Events.SequenceEnd>(out _))
            items.Add(Value(depth));
        return items;
    }

    private List<Entry> Entries(int depth)
    {
        List<Entry> entries = [];
        List<Mapping> merged = [];
        while (!parser.TryConsume<Events.MappingEnd>(out _))
        {
            bool merges = parser.Current is Events.Scalar { Style: ScalarStyle.Plain, Value: "<<" };
            Node key = Value(depth);
            if (key is not Scalar { Text: { } name })
                throw new InputException($"{key.Origin}: a key must be a word, such as 'seed'. Check the colons and brackets.");
            if (merges)
                merged.AddRange(MappingsIn(Value(depth), key.Origin));
            else
                entries.Add(new(key.Origin, name, Value(depth)));
        }
        return merged.Count == 0 ? entries : WithMerged(entries, merged);
    }

    private static IEnumerable<Mapping> MappingsIn(Node value, Origin origin) =>
        (value is Sequence list ? list.Items : [value]).Select(each => each as Mapping ?? throw new InputException(
            $"{origin}: << merges a mapping, or a list of mappings. Write it as in <<: *common."));

    // A mapping's own keys win, and then those that were merged earlier. A key that one of them has twice stays twice.
    private static List<Entry> WithMerged(List<Entry> entries, List<Mapping> merged)
    {
        HashSet<string> taken = [.. entries.Select(entry => entry.Key)];
        foreach (Mapping mapping in merged)
        {
            entries.AddRange(mapping.Entries.Where(entry => !taken.Contains(entry.Key)));
            taken.UnionWith(mapping.Entries.Select(entry => entry.Key));
        }
        return entries;
    }

    private Node Aliased(Events.AnchorAlias alias)
    {
        Origin origin = At(alias.Start.Line);
        if (!anchors.TryGetValue(alias.Value.Value, out (Node Node, long Values) anchor))
        {
            throw new InputException(
                $"{origin}: the alias *{alias.Value} has no finished anchor before it. Define &{alias.Value} first.");
        }
        values += anchor.Values;
        aliasedValues += anchor.Values;
        return aliasedValues <= DocumentLimits.AliasedValues
            ? anchor.Node
            : throw new InputException(
                $"{origin}: the aliases expand to more than {DocumentLimits.AliasedValues:N0} values, which is the limit. " +
                "Use fewer aliases.");
    }

    private Origin At(long line) => start.IsOverride ? start : start with { Line = (int)Math.Max(line, 1) };

    private InputException Invalid(long line, string cause, Exception error)
    {
        string[] lines = text.Split('\n');
        int tabbed = Array.FindIndex(lines, each => each.TrimStart(' ').StartsWith('\t') && each.Trim() is not ("" or ['#', ..]));
        if (tabbed >= 0 && (Math.Abs(tabbed + 1 - line) <= 1 || cause.Contains("tab", StringComparison.Ordinal)))
            return new($"{At(tabbed + 1)}: the line is indented with a tab, which YAML forbids. Indent with spaces.", error);
        string advice = QuoteAdvice.For(lines.ElementAtOrDefault((int)line - 1) ?? "")
            ?? "Check the indentation, brackets and quotes from there on.";
        return new($"{At(line)}: not valid YAML. {cause.TrimEnd('.')}. {advice}", error);
    }
}
