using System.Text;
using System.Xml;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Streams an XML network file for the reader that its root element calls for. Namespaces are not compared.</summary>
internal sealed class XmlNetwork(XmlReader xml, InputFile file, int linesSkipped)
{
    public long Line => ((IXmlLineInfo)xml).LineNumber + linesSkipped;

    public string? this[string attribute] => xml.GetAttribute(attribute)?.Trim();

    public static AgentOrder Read(TextFile text, NetworkDraft draft)
    {
        using TextReader reader = text.Open();
        int linesSkipped = SkipDeclaration(reader, text.ReadStart());
        try
        {
            // Old exporters write a harmless DOCTYPE. Ignoring it leaves every entity undefined, and so refused.
            using var xml = XmlReader.Create(reader, SafeXml.Settings(DtdProcessing.Ignore));
            xml.MoveToContent();
            var document = new XmlNetwork(xml, text.File, linesSkipped);
            AgentOrder agents = xml.LocalName switch
            {
                "graphml" => new GraphMLReader(document, draft).Read(),
                "gexf" => new GexfReader(document, draft).Read(),
                var root => throw text.File.Error(
                    $"it is XML with the root {Wording.Quote(root)}, not GraphML or GEXF. Export it as one of those."),
            };
            // Fails on anything after the root, such as a second document.
            xml.Read();
            return agents;
        }
        catch (XmlException error)
        {
            string cause = error.Message.Contains("entity", StringComparison.OrdinalIgnoreCase)
                ? "XML entities are not expanded. Write their text out, and a bare & as &amp;"
                : "the XML is malformed or cut short. Export or copy it again";
            throw text.File.Error(
                error.LineNumber + linesSkipped, $"{cause}. ({error.Message[..Math.Min(error.Message.Length, 200)]})");
        }
    }

    /// <summary>The names of the current element's children. What the caller does not read of each is skipped.</summary>
    public IEnumerable<string> Children()
    {
        if (xml.IsEmptyElement)
            yield break;
        for (int depth = xml.Depth; SafeXml.Read(xml, file) && xml.Depth > depth;)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
                yield return xml.LocalName;
        }
    }

    /// <summary>The current element's own text or, failing that, the text of the first descendant of the given name.</summary>
    public (string Own, string? Inner) Text(string? inner = null)
    {
        if (xml.IsEmptyElement)
            return ("", null);
        var own = new StringBuilder();
        string? found = null;
        for (int depth = xml.Depth; SafeXml.Read(xml, file) && xml.Depth > depth;)
        {
            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && xml.Depth == depth + 1)
                own.Append(xml.Value);
            else if (xml.NodeType == XmlNodeType.Element && xml.LocalName == inner && found is null or "")
                found = Text().Own;
        }
        return (own.ToString().Trim(), found);
    }

    // The text is decoded already, and XmlReader refuses both blank lines before a declaration and version 1.1.
    private static int SkipDeclaration(TextReader reader, string start)
    {
        int lines = 0;
        if (!start.StartsWith("<?xml ", StringComparison.Ordinal))
            return lines;
        for (int next; (next = reader.Read()) is >= 0 and not '>';)
            lines += next == '\n' ? 1 : 0;
        return lines;
    }
}
