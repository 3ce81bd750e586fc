using System.CommandLine;
using System.Text.Json.Serialization;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Cli.Commands;

internal static class NetworkCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "An edge list, a matrix, Matrix Market, GraphML, GML, GEXF or Pajek; also as xlsx, Parquet or " +
                "gzipped. Or a matrix in .npy, .npz or .mat, as FILE or FILE:VARIABLE.",
        };
        var format = new Option<string>("--format")
        {
            Description = $"{string.Join(", ", NetworkOptions.Formats)}. Detected when absent.",
        };
        var undirected =
            new Option<bool?>("--undirected") { Description = "Make each link go both ways; false confirms one way." };
        var transpose = new Option<bool>("--transpose") { Description = "Reverse each link." };
        var weight = new Option<string>("--weight") { Description = "The attribute or column that holds the weights, or none." };
        var columns = new Option<string>("--columns")
        {
            Description = "What the columns of an edge list hold, by name or number, as in source=From,target=To,weight=3. " +
                "The other roles are relation and direction.",
        };
        var relation =
            new Option<string>("--relation") { Description = "The relation to read from a file that holds several, or all." };
        var header =
            new Option<bool?>("--header") { Description = "true or false: whether a table's first row names its columns." };
        var normalize =
            new Option<string>("--normalize") { Description = "Make the largest weight 1, or the weights in each row sum to 1." };
        normalize.AcceptOnlyFromAmong("max", "rows");
        var list = new Option<bool>("--list") { Description = "Also print every agent and link, as read." };
        var command = new Command("network", "Read a network file, and show what was understood.")
        {
            file, format, columns, undirected, transpose, weight, relation, header, normalize, list,
        };
        var tableFlags = new TableFlags(command);
        return command.Does((parsed, terminal, _) =>
        {
            var options = new NetworkOptions
            {
                Table = tableFlags.Read(parsed),
                Format = parsed.GetValue(format),
                Undirected = parsed.GetValue(undirected),
                Transpose = parsed.GetValue(transpose),
                Weight = parsed.GetValue(weight),
                Relation = parsed.GetValue(relation),
                Columns = ColumnChoice.OfLinks(parsed.GetValue(columns)),
                Header = parsed.GetValue(header),
                Normalize = Enum.Parse<Normalization>(parsed.GetValue(normalize) ?? nameof(Normalization.None), ignoreCase: true),
            };
            Show(NetworkFile.Read(parsed.GetRequiredValue(file), options, terminal.Warn), parsed.GetValue(list), terminal);
            return ExitCode.Done;
        });
    }

    private static void Show(Network network, bool list, Terminal terminal)
    {
        RadiusEstimate radius = SpectralRadius.Estimate(network);
        if (!radius.Accurate)
            terminal.Warn("the spectral radius is an estimate: its iteration did not settle.");
        IEnumerable<Link> links =
            from agent in Enumerable.Range(0, list ? network.Agents : 0)
            from link in Enumerable.Range(network.RowStarts[agent], network.RowStarts[agent + 1] - network.RowStarts[agent])
            select new Link(network.Names[network.Sources[link]], network.Names[agent], network.Weights[link]);

        terminal.Result(
            new Summary(network.Agents, network.Links, radius.Value, list ? network.Names : null, list ? links : null));
        terminal.Line($"agents           {network.Agents}");
        terminal.Line($"links            {network.Links}");
        terminal.Line($"spectral radius  {radius.Value:G7}");
        terminal.Line($"names            {(list ? string.Join(", ", network.Names) : Wording.List(network.Names))}");
        foreach (Link link in links)
            terminal.Line($"{link.Source} -> {link.Target}  {link.Weight}");
    }

    private sealed record Link(string Source, string Target, double Weight);

    private sealed record Summary(
        int Agents,
        int Links,
        double SpectralRadius,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<string>? Names,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IEnumerable<Link>? Edges);
}
