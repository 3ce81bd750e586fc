using System.CommandLine;
using AgentsSim.Cli.Running;

namespace AgentsSim.Cli.Commands;

internal static class MergeCommand
{
    public static Command Create()
    {
        var shards = new Argument<string[]>("DIR")
        {
            Description = "The folders that 'sweep --shard' wrote, in any order. None of them is changed.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "The folder for the whole sweep's runs.csv and report.",
            HelpName = "DIR",
            Required = true,
        };
        var force = new Option<bool>("--force") { Description = "Replace the results that the folder holds." };

        return new Command("merge", "Join the shards of a sweep into one whole sweep.") { shards, output, force }
            .Does((parsed, terminal, interrupt) => new SweepSession(terminal).Merge(
                parsed.GetRequiredValue(shards), parsed.GetRequiredValue(output), parsed.GetValue(force), interrupt));
    }
}
