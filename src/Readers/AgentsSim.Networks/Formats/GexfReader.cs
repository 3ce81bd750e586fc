using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>GEXF 1.1 to 1.3. Edges are undirected unless the file says otherwise, and an edge's kind is its relation.</summary>
internal sealed class GexfReader(XmlNetwork xml, NetworkDraft draft)
{
    private readonly DeclaredNodes nodes = new(draft);
    private readonly Dictionary<string, string> titles = [];
    private Direction usual;
    private bool hasTimes;

    public AgentOrder Read()
    {
        foreach (string element in xml.Children())
        {
            if (element != "graph" || !draft.EntersGraph(xml["name"]))
                continue;
            usual = DirectionOf("defaultedgetype") ?? Direction.BothWays;
            hasTimes = xml["mode"] == "dynamic";
            ReadContents();
        }
        if (hasTimes)
            draft.WarnOfTime();
        return nodes.Order();
    }

    // A node may hold further nodes and edges, as the graph does.
    private void ReadContents()
    {
        foreach (string element in xml.Children())
        {
            if (element == "node")
                nodes.Label(nodes.Declare(xml["id"], xml.Line), xml["label"]);
            if (element is "nodes" or "edges" or "node")
                ReadContents();
            else if (element == "edge")
                ReadEdge();
            else if (element == "attributes" && xml["class"] == "edge")
                ReadAttributes();
        }
    }

    private void ReadAttributes()
    {
        foreach (string _ in xml.Children().Where(element => element == "attribute"))
        {
            string id = xml["id"] ?? "", title = titles[id] = xml["title"] ?? id;
            foreach (string element in xml.Children())
            {
                if (element == "default" && xml.Text().Own is [_, ..] value)
                    draft.Attributes.SetDefault(title, value);
            }
        }
    }

    private void ReadEdge()
    {
        long line = xml.Line;
        int from = nodes.Refer(xml["source"], "edge's source", line), to = nodes.Refer(xml["target"], "edge's target", line);
        Direction direction = DirectionOf("type") ?? usual;
        string? weight = xml["weight"];
        hasTimes |= (xml["start"] ?? xml["end"]) is not null;
        if (xml["kind"] is { } kind)
            draft.Attributes.Set("relation", kind);
        foreach (string _ in xml.Children().Where(element => element == "attvalues").SelectMany(_ => xml.Children()))
        {
            string id = xml["for"] ?? xml["id"] ?? "", title = titles.GetValueOrDefault(id, id);
            // Gephi writes a weight that has a time here, and may leave a stale one on the edge.
            if (NameText.Key(title) == "weight")
                weight = null;
            if (!draft.Attributes.Set(title, xml["value"] ?? ""))
                throw draft.WeightChanges(xml.Line);
        }
        if (weight is not null)
            draft.Attributes.Set("weight", weight);
        draft.Attributes.AddLink(from, to, direction, line);
    }

    // Gephi writes "mixed" for a graph whose edges each give their type.
    private Direction? DirectionOf(string attribute) => xml[attribute]?.ToLowerInvariant() switch
    {
        null or "mixed" => null,
        "directed" => Direction.OneWay,
        "undirected" or "mutual" => Direction.BothWays,
        var word => throw draft.File.Error(
            xml.Line, $"{attribute} is {Wording.Quote(word)}. Write directed, undirected or mutual."),
    };
}
