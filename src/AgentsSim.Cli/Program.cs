using System.CommandLine;
using System.Reflection;
using AgentsSim.Cli;

var root = new RootCommand("Simulate network games on actors, and steer them with a controller designed from data.");
foreach (Type type in Assembly.GetExecutingAssembly().GetTypes().Where(type => type.Namespace == "AgentsSim.Cli.Commands"))
{
    if (type.GetMethod("Create", Type.EmptyTypes)?.Invoke(null, null) is Command command)
        root.Subcommands.Add(command);
}
return (int)await CommandRunner.RunAsync(root, args);
