using System.CommandLine;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Core;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Scenarios;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Commands;

internal static class SplitCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("SCENARIO") { Description = "A YAML or JSON scenario. See 'init' for examples." };
        var output = new Option<string>("--out") { Description = "The folder for the files.", HelpName = "DIR", Required = true };
        var sets = new Option<string[]>("--set")
        {
            Description = "Change a scenario key, as for 'run'. Repeatable.",
            HelpName = "KEY=VALUE",
        };
        var hosts = new Option<string?>("--hosts")
        {
            Description = "Where the members run: the regulator, then each node, as HOST or HOST:PORT. Default: all on loopback.",
            HelpName = "R,N1,...",
        };
        var port = new Option<int>("--port")
        {
            Description = "The regulator's port. With --hosts, node n gets this port + n, unless it names its own.",
            HelpName = "P",
            DefaultValueFactory = _ => Topology.DefaultPort,
        }.Ranging(1, ushort.MaxValue);
        var tls = new Option<bool>("--tls") { Description = "Use mutual TLS on loopback too. Other addresses get it unasked." };
        var insecure = new Option<bool>("--insecure")
        {
            Description = "Use no TLS: anyone on the network can read and forge messages.",
        };
        var force = new Option<bool>("--force") { Description = "Replace the files of an earlier split." };

        var command = new Command(
            "split", "Write a private file for each node and a public one for the regulator, to run with 'node'.")
            { file, output, sets, hosts, port, tls, insecure, force };
        var placing = new PlacementFlags(command);
        return command.Does((parsed, terminal, _) =>
        {
            Topology TopologyOf(int nodes) => Topology.Of(
                nodes, parsed.GetValue(hosts), parsed.GetValue(port), parsed.GetValue(tls), parsed.GetValue(insecure));

            // Where it can be, a mistake in the options is found before a large scenario is read.
            Topology? topology = placing.CountWithoutPlacement(parsed) is { } count ? TopologyOf(count) : null;
            string folder = parsed.GetRequiredValue(output);
            ScenarioSource source = ScenarioSource.FromFile(parsed.GetRequiredValue(file));
            Scenario scenario = source.Load(parsed.GetValue(sets) ?? []);
            PlacementFile? placement = placing.Read(parsed, scenario.Game.Network.Names, parsed.GetValue(hosts), terminal.Warn);
            topology ??= TopologyOf(placement!.Labels.Count);
            MemberFiles files = MemberFiles.Of(scenario, topology, nodeOf: placement?.NodeOf).WithoutSecrets();
            var destination = new OutputFolder(folder, parsed.GetValue(force), MemberFiles.NamesFor(files.Nodes.Count))
            {
                Replaces = MemberFiles.Names.Contains,
                Inputs = [.. source.Inputs, .. placing.Inputs(parsed)],
            };
            using (destination.Claim())
                files.WriteTo(folder);
            Print(terminal, scenario, files, folder, placement);
            return ExitCode.Done;
        });
    }

    private static void Print(Terminal terminal, Scenario scenario, MemberFiles files, string folder, PlacementFile? placement)
    {
        string? LabelOf(MemberFile member) => member.Node is { } node ? placement?.Labels[node.Node] : null;

        foreach (string warning in scenario.Warnings)
            terminal.Warn(warning);
        if (SeedLeak.GuessableDraws(scenario) is { } leak)
            terminal.Warn($"seed {scenario.Seed} can be guessed. {leak}");
        if (files.Regulator.Exposed(listen: null) is not null)
            terminal.Warn("no TLS: anyone on the network can read and forge this deployment's messages.");
        (int links, bool tls) = (scenario.Game.Network.Links, files.Regulator.Tls is not null);
        terminal.Result(new
        {
            FormatVersion = Terminal.ResultVersion,
            files.Regulator.Deployment,
            Tls = tls,
            Links = links,
            files.CrossingLinks,
            Members = files.All.Select(member => new
            {
                member.Name,
                File = member.PathIn(folder),
                Address = member.Address.ToString(),
                Agents = member.Node?.Count ?? 0,
                Label = LabelOf(member),
            }),
        });
        terminal.Table(["File", "Agents", "Address", "Holds"], files.All.Select(member => (string[])
        [
            member.PathIn(folder),
            $"{member.Node?.Count}",
            member.Address.Port == 0 ? $"{member.Address.UrlHost}, any port" : member.Address.ToString(),
            Holdings(member, LabelOf(member)) + (tls ? ", TLS key" : ""),
        ]));
        terminal.Line();
        terminal.Line($"{files.CrossingLinks} of {links} links cross between nodes.");
        if (files.Regulator.Regulator!.Timing.Departures is [_, ..] departures)
            terminal.Line(
                $"The regulator's brief says that play has {string.Join(", ", departures.Select(each => each.Words))}.");
        if (scenario.Mask is not null)
            terminal.Line("Each node draws the secret for its masks when it first starts, and keeps it in its own folder.");
        terminal.Line("Start each file on its machine, in any order, with: agentssim node FILE");
    }

    private static string Holdings(MemberFile member, string? label)
    {
        if (member.Node is null)
            return "public settings";
        return label is null ? "private parameters" : $"private parameters of node {Wording.Quote(label)}";
    }
}
