using System.CommandLine;
using AgentsSim.Cli.Running;
using AgentsSim.Hosting.Cluster.Launching;
using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Commands;

internal static class NodeCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A node's or the regulator's file, from 'split'." };
        var output = new Option<string?>("--out")
        {
            Description = "The folder for checkpoints and, at the regulator, results. Default: NAME-out, beside NAME.json.",
            HelpName = "DIR",
        };
        var listen = new Option<string?>("--listen")
        {
            Description = "Listen here, if the file's address is that of a NAT or a proxy in front of this machine.",
            HelpName = "HOST[:PORT]",
        };
        var wait = new Option<string?>("--wait")
        {
            Description = $"How long to wait for a member that is missing. Default: {Deadlines.DefaultSeconds}.",
            HelpName = "SECONDS",
        };
        var insecure = new Option<bool>("--insecure") { Description = "Allow an address other than loopback without TLS." };
        var force = new Option<bool>("--force") { Description = "Start from round 0, replacing the results in the folder." };
        var exitZero = new Option<bool>("--exit-zero")
        {
            Description = "Exit with 0 once the run has ended, converged or not, so that a supervisor restarts only failures.",
        };
        var launched = new Option<bool>(LaunchedMember.Option) { Hidden = true };
        var watched = new Option<bool>(LaunchedMember.WatchedOption) { Hidden = true };

        return new Command("node", "Run one member of a split deployment. Started again, it carries on from its checkpoint.")
            { file, output, listen, wait, insecure, force, exitZero, launched, watched }
            .Does(async (parsed, terminal, interrupt) =>
            {
                // A socket's callback only wakes Akka's network thread, so it can skip the thread pool.
                Environment.SetEnvironmentVariable("DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS", "1");
                string path = parsed.GetRequiredValue(file);
                var folder = new RunFolder(parsed.GetValue(output) ?? Path.ChangeExtension(path, null) + "-out");
                if (!parsed.GetValue(launched))
                {
                    var session = new MemberSession(
                        terminal, path, parsed.GetValue(listen), parsed.GetValue(insecure), parsed.GetValue(wait));
                    ExitCode code = await session.RunAsync(folder, parsed.GetValue(force), interrupt);
                    return code == ExitCode.NegativeAnswer && parsed.GetValue(exitZero) ? ExitCode.Done : code;
                }
                await LaunchedMember.RunAsync(path, folder, parsed.GetValue(watched), interrupt);
                return ExitCode.Done;
            });
    }
}
