using System.CommandLine;
using System.Text.Json.Serialization;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Networks;
using AgentsSim.Tables;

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
        var list = new Option<bool>("--list") { Description = "Also print every agent and link, as read." };
        var command = new Command("network", "Read a network file, and show what was understood.") { file, list };
        var flags = new NetworkFlags(command, OptionNames.Flags);
        return command.Does((parsed, terminal, _) =>
        {
            NetworkOptions options = flags.Read(parsed);
            Show(NetworkFile.Read(parsed.GetRequiredValue(file), options, terminal.Warn), parsed.GetValue(list), terminal);
            return ExitCode.Done;
        });
    }

    private static void Show(Network network, bool list, Terminal terminal)
    {
        RadiusEstimate radius = SpectralRadius.Estimate(network);
        if (!radius.Accurate)
            terminal.Warn("the spectral radius is an estimate: its iteration did not settle.");
        IEnumerable<Edge> links = list
            ? network.EachLink().Select(link => new Edge(network.Names[link.From], network.Names[link.To], link.Weight))
            : [];

        terminal.Result(
            new Summary(network.Agents, network.Links, radius.Value, list ? network.Names : null, list ? links : null));
        terminal.Line($"agents           {network.Agents}");
        terminal.Line($"links            {network.Links}");
        terminal.Line($"spectral radius  {radius.Value:G7}");
        terminal.Line($"names            {(list ? string.Join(", ", network.Names) : Wording.List(network.Names))}");
        foreach (Edge link in links)
            terminal.Line($"{link.Source} -> {link.Target}  {link.Weight}");
    }

    /// <summary>A link as the command prints it, between names.</summary>
    private sealed record Edge(string Source, string Target, double Weight);

    private sealed record Summary(
        int Agents,
        int Links,
        double SpectralRadius,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<string>? Names,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IEnumerable<Edge>? Edges);
}
