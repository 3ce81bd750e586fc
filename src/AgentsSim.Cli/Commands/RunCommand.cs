using System.CommandLine;
using AgentsSim.Cli.Running;

namespace AgentsSim.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Probe a game, design a controller from the log, and steer to the target.");
        var flags = new RunFlags(command);
        return command.Does((parsed, terminal, interrupt) => flags.RunAsync(parsed, terminal, callerFor: null, interrupt));
    }
}
