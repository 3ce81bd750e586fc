using System.Text.RegularExpressions;
using AgentsSim.Common;
using AgentsSim.Games;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>A network, and whether its file leaves the order of the agents to the reader.</summary>
public sealed record NetworkReading(Network Network, bool OrderIsImplied);

/// <summary>Reads a network in any format. A link from m to n is P[n,m], and a matrix is P as written.</summary>
public static partial class NetworkFile
{
    public static Network Read(string path, NetworkOptions options, Action<string> warn) => Open(path, options, warn).Network;

    public static NetworkReading Open(string path, NetworkOptions options, Action<string> warn)
    {
        options = Settled(options);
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
        return new(NetworkScaling.Normalize(network, options.Normalize), agents.IsImplied);
    }

    // A weight among the columns is the option weight, and any other column calls for a list of links.
    private static NetworkOptions Settled(NetworkOptions options)
    {
        (string? format, OptionNames names) = (options.Format?.ToLowerInvariant(), options.Names);
        if (format is not null && !NetworkOptions.Formats.Contains(format))
        {
            throw new InputException(
                $"{names.Of("format", format)} is not known. Give one of {string.Join(", ", NetworkOptions.Formats)}.");
        }
        if (options.Columns["weight"] is { } weight && options.Weight is { } other && weight != other)
            throw new InputException($"{names.Of("weight")} and {names.Of("columns")} name different weights. Keep one.");
        return options with { Format = format, Weight = options.Weight ?? options.Columns["weight"] };
    }

    private static Func<NetworkDraft, AgentOrder> ReaderOf(InputFile file, NetworkOptions options, Action<string> warn)
    {
        bool isBinary = file.Kind != FileKind.Text && options.Format is null or "edges" or "matrix" or "adjlist";
        TextFile? text = isBinary ? null : TextFile.Inspect(file, options.Table, warn);
        string? format = text is null ? options.Format : FormatOf(text.ReadStart(), file, options);
        bool isTable = format is null or "edges" or "matrix" or "adjlist";
        if (options.Columns.Roles.Any(role => role != "weight"))
        {
            format = format is null or "edges" ? "edges" : throw file.Error(
                $"{options.Names.Of("columns")} is for a list of links, but the file's format is {format}. Leave it out.");
        }
        options.Table.WarnOfUnused(file, isTable, warn);
        if (options.Header is not null && (!isTable || (file.HoldsMatrices && format is null or "matrix")))
            warn(options.Table.Unused(file, "header", "tables"));

        return (text, format) switch
        {
            (null, _) when file.HoldsMatrices => draft => StoredNetwork.Read(draft, format, warn),
            (null, _) => draft => NetworkTable.Read(
                TableFile.Open(file, options.Table, warn, sheet => NetworkTable.Fit(sheet, options.Columns)), format, draft),
            (_, "mtx") => draft => MatrixMarketReader.Read(text, draft),
            (_, "pajek") => draft => new PajekReader(text, draft).Read(),
            (_, "gml") => draft => new GmlReader(text, draft).Read(),
            (_, "graphml" or "gexf") => draft => XmlNetwork.Read(text, draft),
            _ => draft => NetworkTable.Read(TableFile.Open(text, options.Table, warn), format, draft),
        };
    }

    // The content comes first, because files are often saved as .txt or .xml. Null is a table of either kind.
    private static string? FormatOf(string start, InputFile file, NetworkOptions options) => start switch
    {
        _ when file.Extension is ".gal" or ".gwt"
            && ForeignNetworks.Spatial(start, file.Extension, options.Names) is { } refusal => throw file.Error(refusal),
        _ when options.Format is not null => options.Format,
        _ when Xml().IsMatch(start) => "graphml",
        _ when MatrixMarket().IsMatch(start) => "mtx",
        _ when Pajek().IsMatch(start) => "pajek",
        _ when Gml().IsMatch(start) => "gml",
        _ when ForeignNetworks.Refusal(start, file.Extension, options.Names) is { } refusal => throw file.Error(refusal),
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
}
