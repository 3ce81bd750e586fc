using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>The Graph Modelling Language. A graph is undirected unless it says <c>directed 1</c>.</summary>
internal sealed class GmlReader(TextFile text, NetworkDraft draft)
{
    private readonly DeclaredNodes nodes = new(draft);

    public AgentOrder Read()
    {
        using var tokens = new GmlTokens(text);
        foreach ((string key, string? value) in tokens.Pairs())
        {
            if (key == "graph" && value is null)
                ReadGraph(tokens, draft.EntersGraph(name: null));
        }
        return draft.Graphs.Count > 0
            ? nodes.Order()
            : throw draft.File.Error(
                $"it has no 'graph [ … ]', so it is not GML. Check the file, or give {draft.Options.Names.Of("format")}.");
    }

    private void ReadGraph(GmlTokens tokens, bool wanted)
    {
        foreach ((string Key, string? Value) pair in tokens.Pairs())
        {
            switch (pair)
            {
                case ("name" or "label", [_, ..] name):
                    draft.Graphs[^1] = name;
                    break;
                case ("directed", { } flag) when wanted:
                    draft.GraphIsDirected = IsSet(flag, tokens);
                    break;
                case ("node", null) when wanted:
                    ReadNode(tokens);
                    break;
                case ("edge", null) when wanted:
                    ReadEdge(tokens);
                    break;
                case ("node" or "edge", not null):
                    throw draft.File.Error(tokens.Line, $"'{pair.Key}' must be followed by a list in [ ]. Add the brackets.");
            }
        }
    }

    private void ReadNode(GmlTokens tokens)
    {
        long line = tokens.Line;
        string? id = null, label = null, name = null;
        foreach ((string key, string? value) in tokens.Pairs())
        {
            if (key == "id")
                id = id is null ? value : throw Twice(key, tokens);
            else if (key == "label")
                label = value;
            else if (key == "name")
                name = value;
            else if (key is "node" or "edge" && value is null)
                throw Unclosed(line);
        }
        // A node that no edge refers to needs no id.
        nodes.Label(nodes.Declare(id ?? label ?? name, line), label is [_, ..] ? label : name);
    }

    private void ReadEdge(GmlTokens tokens)
    {
        long line = tokens.Line;
        string? source = null, target = null;
        Direction direction = Direction.AsGraph;
        foreach ((string key, string? value) in tokens.Pairs())
        {
            if (key is "node" or "edge" && value is null)
                throw Unclosed(line);
            if (key == "source")
                source = source is null ? value : throw Twice(key, tokens);
            else if (key == "target")
                target = target is null ? value : throw Twice(key, tokens);
            else if (key == "directed" && value is not null)
                direction = IsSet(value, tokens) ? Direction.OneWay : Direction.BothWays;
            else if (value is not null && !draft.Attributes.Set(key, value))
                throw Twice(key, tokens);
        }
        draft.Attributes.AddLink(
            nodes.Refer(source, "edge's source", line), nodes.Refer(target, "edge's target", line), direction, line);
    }

    private bool IsSet(string flag, GmlTokens tokens) => flag.ToLowerInvariant() switch
    {
        "1" or "true" => true,
        "0" or "false" => false,
        _ => throw draft.File.Error(tokens.Line, $"'directed' is {Wording.Quote(flag)}. Write 0 or 1."),
    };

    private InputException Twice(string key, GmlTokens tokens) =>
        draft.File.Error(tokens.Line, $"{Wording.Quote(key)} is given twice in one list. Keep one.");

    private InputException Unclosed(long line) =>
        draft.File.Error(line, "this list holds another node or edge. Close it with ].");
}
