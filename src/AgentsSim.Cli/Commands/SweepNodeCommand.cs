using System.CommandLine;
using AgentsSim.Hosting.Sweeps;

namespace AgentsSim.Cli.Commands;

internal static class SweepNodeCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR");
        var command = new Command(ClusterRunner.Command, "One node of 'sweep --nodes', which starts it.") { folder };
        command.Hidden = true;
        return command.Does(async (parsed, _, interrupt) =>
        {
            await ClusterRunner.ServeAsync(parsed.GetRequiredValue(folder), interrupt);
            return ExitCode.Done;
        });
    }
}
