using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>GraphML, with key defaults, mixed directions and yEd's labels. Nested graphs are flattened.</summary>
internal sealed class GraphMLReader(XmlNetwork xml, NetworkDraft draft)
{
    private readonly DeclaredNodes nodes = new(draft);
    private readonly Dictionary<string, string> nodeKeys = [];
    private readonly Dictionary<string, string> edgeKeys = [];

    public AgentOrder Read()
    {
        foreach (string element in xml.Children())
        {
            if (element == "key")
                ReadKey();
            else if (element == "graph" && draft.EntersGraph(xml["id"]))
                ReadGraph(outer: null);
        }
        return nodes.Order();
    }

    private void ReadKey()
    {
        string id = xml["id"] ?? "", name = xml["attr.name"] ?? id, scope = xml["for"] ?? "all";
        if (scope is "node" or "all")
            nodeKeys[id] = name;
        if (scope is not ("edge" or "all"))
            return;
        edgeKeys[id] = name;
        foreach (string element in xml.Children())
        {
            if (element == "default" && xml.Text().Own is [_, ..] value)
                draft.Attributes.SetDefault(name, value);
        }
    }

    private void ReadGraph(Direction? outer)
    {
        if (xml["edgedefault"] is null && outer is null && draft.Options.Undirected is null)
        {
            draft.Warn("the graph has no edgedefault, so it was read as directed. " +
                $"{draft.Options.Names.Of("undirected")} changes that.");
        }
        Direction usual = DirectionOf("edgedefault", "directed", "undirected") ?? outer ?? Direction.OneWay;
        foreach (string element in xml.Children())
        {
            if (element == "node")
                ReadNode(usual);
            else if (element == "edge")
                ReadEdge(usual);
            else if (element is "hyperedge" or "locator")
                throw draft.File.Error(xml.Line, $"a {element} cannot be read. Write it out as nodes and edges.");
        }
    }

    private void ReadNode(Direction usual)
    {
        int place = nodes.Declare(xml["id"], xml.Line);
        string? name = null, label = null, drawn = null;
        foreach (string element in xml.Children())
        {
            if (element == "graph")
                ReadGraph(usual);
            if (element != "data")
                continue;
            string key = NameText.Key(KeyName(nodeKeys));
            (string own, string? inner) = xml.Text(inner: "NodeLabel");
            drawn ??= inner;
            if (key == "name" && own != "")
                name = own;
            else if (key == "label" && own != "")
                label = own;
        }
        nodes.Label(place, name ?? label ?? drawn);
    }

    private void ReadEdge(Direction usual)
    {
        long line = xml.Line;
        int from = nodes.Refer(xml["source"], "edge's source", line), to = nodes.Refer(xml["target"], "edge's target", line);
        Direction direction = DirectionOf("directed", "true", "false") ?? usual;
        // Some exporters put the weight on the element itself.
        if (xml["weight"] is { } weight)
            draft.Attributes.Set("weight", weight);
        foreach (string element in xml.Children())
        {
            if (element == "data" && !draft.Attributes.Set(KeyName(edgeKeys), xml.Text().Own))
                throw draft.File.Error(line, "the edge has two different weights. Keep one.");
        }
        draft.Attributes.AddLink(from, to, direction, line);
    }

    private string KeyName(Dictionary<string, string> keys) => xml["key"] is { } id ? keys.GetValueOrDefault(id, id) : "";

    private Direction? DirectionOf(string attribute, string oneWay, string bothWays) => xml[attribute]?.ToLowerInvariant() switch
    {
        null => null,
        var word when word == oneWay || word == "1" => Direction.OneWay,
        var word when word == bothWays || word == "0" => Direction.BothWays,
        var word => throw draft.File.Error(xml.Line, $"{attribute} is {Wording.Quote(word)}. Write {oneWay} or {bothWays}."),
    };
}
