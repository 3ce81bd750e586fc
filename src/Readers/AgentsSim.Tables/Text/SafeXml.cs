using System.Xml;

namespace AgentsSim.Tables;

/// <summary>XML that expands no entity, fetches nothing and nests no deeper than a limit.</summary>
public static class SafeXml
{
    public const int DeepestNesting = 100;

    public static XmlReaderSettings Settings(DtdProcessing doctype) => new()
    {
        DtdProcessing = doctype,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        IgnoreWhitespace = true,
    };

    public static bool Read(XmlReader xml, InputFile file) => xml.Read() && (xml.Depth <= DeepestNesting
        ? true
        : throw file.Error(((IXmlLineInfo)xml).LineNumber, TooDeep));

    public static string TooDeep => $"the nesting is deeper than the limit of {DeepestNesting} levels. Export the file again.";
}
