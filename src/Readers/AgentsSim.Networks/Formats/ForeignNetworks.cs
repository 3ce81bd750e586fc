using System.Text.RegularExpressions;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Recognizes the network formats in text that are not read. Several of them would pass for a list of links.</summary>
internal static partial class ForeignNetworks
{
    private const string Export = "Export the network as GraphML, GEXF, GML, Pajek or an edge list.";

    /// <summary>The refusal for a file that starts so, or null.</summary>
    public static string? Refusal(string start, string extension, OptionNames names) =>
        Spatial(start, extension, names)
        ?? (Common().IsMatch(start) || extension is ".dot" or ".gv" or ".dl" or ".lgl"
            ? $"JSON, DOT, GDF, LGL and UCINET DL are not read. {Export}"
            : OtherName(start, extension) is { } name ? $"it is in the {name} format, which is not read. {Export}" : null);

    /// <summary>The weights of GeoDa, PySAL and spdep.</summary>
    public static string? Spatial(string start, string extension, OptionNames names)
    {
        if (SpatialHeader().Match(start) is not { Success: true } header)
            return null;
        if (extension == ".gal" || HasGalRecords(Lines(start[header.Length..]), header.Groups["count"].Value, IsWhole(start)))
        {
            return "it is a GAL file of neighbors, which is not read. Convert it in R with write.csv(spdep::nb2mat(" +
                "spdep::read.gal(\"FILE.gal\", override.id = TRUE), style = \"B\", zero.policy = TRUE), \"FILE.csv\"), or in " +
                "Python with numpy.save(\"FILE.npy\", libpysal.io.open(\"FILE.gal\").read().full()[0]).";
        }
        // Each of its lines gives a row of the matrix, then a column.
        return extension is ".gwt" or ".kwt" || header.Groups["layer"].Success
            ? "it is a GWT file of spatial weights, which is not read. Delete its first line, and read the rest with " +
                $"{names.Of("format", "edges")} and {names.Of("transpose", "true")}."
            : null;
    }

    private static string? OtherName(string start, string extension) =>
        Dimacs().IsMatch(start) ? "DIMACS"
        : start.StartsWith("LEDA.GRAPH", StringComparison.Ordinal) ? "LEDA"
        : start.StartsWith("(tlp ", StringComparison.Ordinal) ? "Tulip"
        : Vna().IsMatch(start) ? "NetDraw VNA"
        : extension == ".tgf" ? "Trivial Graph"
        : extension == ".metis" || IsMetis(start) ? "METIS"
        : null;

    // For each region, a line with its id and its number of neighbors, then a line with those.
    private static bool HasGalRecords(List<string[]> lines, string count, bool whole)
    {
        int records = 0;
        for (int at = 0; at + 1 < lines.Count || (whole && at < lines.Count); at++, records++)
        {
            if (lines[at] is not [_, var stated] || !NumberText.TryParseId(stated, out long neighbors))
                return false;
            if (neighbors > 0 && (++at == lines.Count || lines[at].Length != neighbors))
                return !whole && at == lines.Count - 1;
        }
        return whole ? $"{records}" == count : records > 1;
    }

    // The counts of nodes and edges, then each node's neighbors without the node itself. Pairs alone may be links.
    private static bool IsMetis(string start)
    {
        List<string[]> lines = Lines(start).FindAll(words => !words[0].StartsWith('%'));
        return lines is [[var nodes, var edges], .. var rows] && nodes == $"{rows.Count}" && rows.Exists(row => row.Length != 2)
            && edges == $"{rows.Sum(row => row.Length) / 2.0}" && rows.Index().All(row => !row.Item.Contains($"{row.Index + 1}"));
    }

    // Only so much of a file is looked at, and its last line may then be cut off.
    private static bool IsWhole(string start) => start.Length < TextFile.StartLength / 2;

    private static List<string[]> Lines(string text) =>
    [
        .. text.Split('\r', '\n').Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length > 0),
    ];

    [GeneratedRegex(
        @"\A(\{\s*""|\[\s*[\[{]|(strict\s+)?(di)?graph\b[^\r\n{]*\s*\{\s|nodedef>|dl[\s,]+n\w?\s*=)", RegexOptions.IgnoreCase)]
    private static partial Regex Common();

    // The number of regions, alone or as in "0 49 columbus POLYID".
    [GeneratedRegex(@"\A(0 +(?<count>[0-9]+) +(?<layer>[^\r\n{]+) +[A-Za-z_""][^\s]*|(?<count>[0-9]+)) *[\r\n]")]
    private static partial Regex SpatialHeader();

    [GeneratedRegex(@"(\A|[\r\n])p +(edges?|col|sp|max|min) +[0-9]+ +[0-9]+\s")]
    private static partial Regex Dimacs();

    [GeneratedRegex(@"\A\*(node|tie) data", RegexOptions.IgnoreCase)]
    private static partial Regex Vna();
}
