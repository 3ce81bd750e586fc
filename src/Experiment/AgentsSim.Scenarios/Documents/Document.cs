using System.Text.Json;
using AgentsSim.Common;

namespace AgentsSim.Scenarios.Documents;

internal static class Document
{
    /// <summary>Reads JSON by the fast reader and all else as YAML, whatever the file is called.</summary>
    public static Node Parse(string text, string source)
    {
        if (text.Length > DocumentLimits.JsonCharacters)
            throw DocumentLimits.TooLong(source, "JSON", DocumentLimits.JsonCharacters);
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        return text.AsSpan().TrimStart() switch
        {
            ['`', '`', '`', ..] =>
                throw new InputException($"{source}: it starts with a Markdown fence. Remove the lines of ```."),
            ['{' or '/', ..] => ParseBraced(text, source),
            _ => ParseYaml(text, source),
        };
    }

    // Text pasted from a web page has no-break spaces, which YAML would take for letters.
    private static Node ParseYaml(string text, string source) => YamlTree.Parse(text.Replace('\u00a0', ' '), new(source, 1));

    private static Node ParseBraced(string text, string source)
    {
        try
        {
            return JsonTree.Parse(text, source);
        }
        catch (JsonException notJson)
        {
            // YAML's braces look the same, and it also reads the NaN that Python writes, whose key can then be named.
            string cause = notJson.Message.Split([" LineNumber:", " Change the reader"], StringSplitOptions.None)[0];
            try
            {
                return ParseYaml(text, source);
            }
            catch (InputException) when (source.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException(
                    $"{source}, line {notJson.LineNumber + 1}: not valid JSON. {cause} Check the commas, quotes and brackets.",
                    notJson);
            }
        }
    }
}
