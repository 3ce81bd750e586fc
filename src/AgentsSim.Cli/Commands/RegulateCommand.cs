using System.CommandLine;
using AgentsSim.Cli.Conversing;

namespace AgentsSim.Cli.Commands;

internal static class RegulateCommand
{
    public static Command Create()
    {
        var command = new Command("regulate", "Probe and steer a market of your own, which speaks JSON lines with this.");
        var flags = new RegulateFlags(command);
        return command.Does((parsed, terminal, interrupt) => Conversation.HoldAsync(terminal, lines =>
        {
            var session = new RegulateSession(flags.Read(parsed, terminal, interrupt), lines, terminal);
            return Task.FromResult(session.Run());
        }, interrupt));
    }
}
