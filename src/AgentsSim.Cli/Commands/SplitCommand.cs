using System.CommandLine;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Core;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Commands;

internal static class SplitCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("SCENARIO") { Description = "A YAML or JSON scenario. See 'init' for examples." };
        var nodes = new Option<int>("--nodes")
        {
            Description = $"How many agent nodes, up to {NodeCount.Most}.",
            HelpName = "K",
            Required = true,
        }.Ranging(1, NodeCount.Most);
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

        return new Command("split", "Write a private file for each node and a public one for the regulator, to run with 'node'.")
            { file, nodes, output, sets, hosts, port, tls, insecure, force }
            .Does((parsed, terminal, _) =>
            {
                var topology = Topology.Of(
                    parsed.GetValue(nodes), parsed.GetValue(hosts), parsed.GetValue(port),
                    parsed.GetValue(tls), parsed.GetValue(insecure));
                string folder = parsed.GetRequiredValue(output);
                ScenarioSource source = ScenarioSource.FromFile(parsed.GetRequiredValue(file));
                Scenario scenario = source.Load(parsed.GetValue(sets) ?? []);
                MemberFiles files = MemberFiles.Of(scenario, topology).WithOwnSecrets();
                var destination = new OutputFolder(folder, parsed.GetValue(force), MemberFiles.NamesFor(files.Nodes.Count))
                {
                    Replaces = MemberFiles.Names.Contains,
                    Inputs = [.. source.Inputs],
                };
                using (destination.Claim())
                    files.WriteTo(folder);
                Print(terminal, scenario, files, folder);
                return ExitCode.Done;
            });
    }

    private static void Print(Terminal terminal, Scenario scenario, MemberFiles files, string folder)
    {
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
            }),
        });
        terminal.Table(["File", "Agents", "Address", "Holds"], files.All.Select(member => (string[])
        [
            member.PathIn(folder),
            $"{member.Node?.Count}",
            member.Address.Port == 0 ? $"{member.Address.UrlHost}, any port" : member.Address.ToString(),
            (member.Node is null ? "public settings" : "private parameters") + (tls ? ", TLS key" : ""),
        ]));
        terminal.Line();
        terminal.Line($"{files.CrossingLinks} of {links} links cross between nodes.");
        if (files.Regulator.Regulator!.Timing.Departures is [_, ..] departures)
            terminal.Line($"The regulator's brief says that play has {string.Join(", ", departures.Select(each => each.Words))}.");
        if (scenario.Mask is not null)
            terminal.Line("Each node's masks come from a random secret in its own file, not from the seed.");
        terminal.Line("Start each file on its machine, in any order, with: agentssim node FILE");
    }
}
