using System.Text.RegularExpressions;
using AgentsSim.Common;
using AgentsSim.Games;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios.Networks;

/// <summary>Reads a network in any format. A link from m to n is P[n,m], and a matrix is P as written.</summary>
public static partial class NetworkFile
{
    public static Network Read(string path, NetworkOptions options, Action<string> warn)
    {
        options = options with { Format = options.Format?.ToLowerInvariant() };
        if (options.Format is { } format && !NetworkOptions.Formats.Contains(format))
        {
            throw new InputException(
                $"{options.Names.Of("format", format)} is not known. Give one of {string.Join(", ", NetworkOptions.Formats)}.");
        }
        var file = InputFile.Open(path);
        Func<NetworkDraft, AgentOrder> read = ReaderOf(file, options, warn);

        var draft = new NetworkDraft(file, options, wantedGraph: 0);
        AgentOrder agents = read(draft);
        if (draft.Graphs.Count > 1)
        {
            draft = new(file, options with { Relation = RelationChoice.All }, RelationChoice.AmongGraphs(draft));
            agents = read(draft);
        }
        Network network = draft.Build(agents);
        draft.Warnings.ForEach(warn);
        return NetworkScaling.Normalize(network, options.Normalize);
    }

    private static Func<NetworkDraft, AgentOrder> ReaderOf(InputFile file, NetworkOptions options, Action<string> warn)
    {
        if (file.Kind != FileKind.Text && options.Format is null or "edges" or "matrix" or "adjlist")
            return draft => NetworkTable.Read(TableFile.Open(file, options.Table, warn, NetworkTable.Fit), options.Format, draft);
        var text = TextFile.Inspect(file, options.Table, warn);
        return (options.Format ?? FormatOf(text.ReadStart(), file)) switch
        {
            "mtx" => draft => MatrixMarketReader.Read(text, draft),
            "pajek" => draft => new PajekReader(text, draft).Read(),
            "gml" => draft => new GmlReader(text, draft).Read(),
            "graphml" or "gexf" => draft => XmlNetwork.Read(text, draft),
            var tabular => draft => NetworkTable.Read(TableFile.Open(text, options.Table, warn), tabular, draft),
        };
    }

    // The content comes first, because files are often saved as .txt or .xml. Null is a table of either kind.
    private static string? FormatOf(string start, InputFile file) => start switch
    {
        _ when Xml().IsMatch(start) => "graphml",
        _ when MatrixMarket().IsMatch(start) => "mtx",
        _ when Pajek().IsMatch(start) => "pajek",
        _ when Gml().IsMatch(start) => "gml",
        _ when Foreign().IsMatch(start) || file.Extension is ".dot" or ".gv" or ".dl" or ".lgl" => throw file.Error(
            "JSON, DOT, GDF, LGL and UCINET DL are not read. Export the network as GraphML, GEXF, GML, Pajek or an edge list."),
        _ => file.Extension switch
        {
            ".mtx" or ".gml" or ".graphml" or ".gexf" or ".adjlist" => file.Extension[1..],
            ".net" or ".paj" => "pajek",
            ".edges" or ".edgelist" or ".ncol" => "edges",
            _ => null,
        },
    };

    [GeneratedRegex(@"\A<(\?xml|!|(\w+:)?(graphml|gexf)|html)", RegexOptions.IgnoreCase)]
    private static partial Regex Xml();

    [GeneratedRegex(@"\A%+ ?MatrixMarket", RegexOptions.IgnoreCase)]
    private static partial Regex MatrixMarket();

    [GeneratedRegex(@"(\A|[\r\n])[ \t]*\*vertices[ \t]+\d", RegexOptions.IgnoreCase)]
    private static partial Regex Pajek();

    [GeneratedRegex(@"(\A|[\r\n]|"" )[ \t]*graph\s*\[", RegexOptions.IgnoreCase)]
    private static partial Regex Gml();

    [GeneratedRegex(
        @"\A(\{\s*""|\[\s*[\[{]|(strict\s+)?(di)?graph\b[^\r\n{]*\s*\{\s|nodedef>|dl[\s,]+n\w?\s*=)", RegexOptions.IgnoreCase)]
    private static partial Regex Foreign();
}
