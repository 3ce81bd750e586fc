using System.Text;
using System.Text.Json;
using AgentsSim.Common;

namespace AgentsSim.Scenarios.Documents;

/// <summary>JSON to nodes. Comments and trailing commas are let through, as editors do.</summary>
internal ref struct JsonTree(byte[] bytes, string source)
{
    private readonly List<double> numbers = [];
    private readonly List<int> lines = [];
    private Utf8JsonReader reader =
        new(bytes, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
    private int line = 1;
    private int counted;
    private int nodes;

    private readonly Origin Here => new(source, line);

    /// <exception cref="JsonException">The text is not JSON.</exception>
    public static Node Parse(string text, string source)
    {
        var tree = new JsonTree(Encoding.UTF8.GetBytes(text), source);
        tree.Next();
        Node root = tree.Value();
        // The reader throws if anything follows.
        tree.reader.Read();
        return root;
    }

    private JsonTokenType Next()
    {
        reader.Read();
        line += bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
        counted = (int)reader.TokenStartIndex;
        return reader.TokenType;
    }

    private Node Value()
    {
        if (reader.CurrentDepth > DocumentLimits.Depth)
            throw DocumentLimits.TooDeep(Here);
        if (++nodes > DocumentLimits.Nodes)
        {
            throw new InputException(
                $"{Here}: more than {DocumentLimits.Nodes:N0} entries, which is the limit. {DocumentLimits.BetterPlace}");
        }
        return reader.TokenType switch
        {
            JsonTokenType.StartObject => Object(),
            JsonTokenType.StartArray => Array(),
            JsonTokenType.String => new Scalar(Here, Text()),
            _ => Scalar.Unquoted(Here, Encoding.UTF8.GetString(reader.ValueSpan)),
        };
    }

    private Mapping Object()
    {
        Origin origin = Here;
        List<Entry> entries = [];
        while (Next() != JsonTokenType.EndObject)
        {
            (Origin at, string key) = (Here, Text());
            Next();
            entries.Add(new(at, key, Value()));
        }
        return new(origin, entries);
    }

    private Node Array()
    {
        Origin origin = Here;
        numbers.Clear();
        lines.Clear();
        while (Next() == JsonTokenType.Number && reader.TryGetDouble(out double number))
        {
            numbers.Add(number);
            lines.Add(line);
        }
        var leading = new NumberSequence(origin, [.. numbers], line == origin.Line ? null : [.. lines]);
        if (reader.TokenType == JsonTokenType.EndArray)
            return leading;
        List<Node> items = [.. Enumerable.Range(0, numbers.Count).Select(leading.ItemAt)];
        do
        {
            items.Add(Value());
        }
        while (Next() != JsonTokenType.EndArray);
        return new Sequence(origin, items);
    }

    private readonly string Text()
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException error)
        {
            throw new InputException($"{Here}: a \\u escape stands for half a character. Write the character itself.", error);
        }
    }
}
