using System.CommandLine;
using AgentsSim.Cli.Conversing;
using AgentsSim.Cli.Running;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var command = new Command("serve", "Host the agents for a regulator of your own, which speaks JSON lines with this.");
        var flags = new RunFlags(command);
        return command.Does((parsed, terminal, interrupt) => Conversation.HoldAsync(terminal, async lines =>
        {
            LineCaller CallerFor(Scenario served) => new(lines, new(served.Game.Network.Names, served.Regulator), served.Steer);

            // How well the caller steered is its own affair, and no failure of this command.
            _ = await flags.RunAsync(parsed, terminal, CallerFor, interrupt);
            return ExitCode.Done;
        }, interrupt));
    }
}
