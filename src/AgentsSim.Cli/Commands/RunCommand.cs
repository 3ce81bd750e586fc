using System.CommandLine;
using System.Globalization;
using AgentsSim.Cli.Running;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var file = new Argument<string?>("SCENARIO")
        {
            Description = "A YAML or JSON scenario. Without one, the built-in case study runs. See 'init' for examples.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var output =
            new Option<string?>("--out") { Description = "The run folder. Default: a new one under runs/.", HelpName = "DIR" };
        var sets = new Option<string[]>("--set")
        {
            Description = "Change a scenario key, as in --set timing.loss=0.2. Repeatable.",
            HelpName = "KEY=VALUE",
        };
        var nodes = new Option<int?>("--nodes")
        {
            Description = "Run the agents in K processes, and the regulator in another.",
            HelpName = "K",
        }.Ranging(1, NodeCount.Most);
        var live = new Option<bool>("--live") { Description = "Show the run in a browser as it happens." };
        var force = new Option<bool>("--force") { Description = "Replace the results that the run folder holds." };

        return new Command("run", "Probe a game, design a controller from the log, and steer to the target.")
            { file, output, sets, nodes, live, force }
            .Does(async (parsed, terminal, interrupt) =>
            {
                var session = new RunSession(terminal, new RunPlan(parsed.GetValue(nodes)), parsed.GetValue(live));
                string? path = parsed.GetValue(file);
                var folder = new RunFolder(parsed.GetValue(output) ?? NewFolder(path));
                ScenarioSource source = path is null ? ScenarioSource.Default : ScenarioSource.FromFile(path);
                Scenario scenario = source.Load(parsed.GetValue(sets) ?? []);
                return await session.StartAsync(scenario, source.Inputs, folder, parsed.GetValue(force), interrupt);
            });
    }

    private static string NewFolder(string? scenario)
    {
        string name = scenario is null ? "cournot" : Path.GetFileNameWithoutExtension(scenario);
        string stem = Path.Combine("runs", name + DateTime.Now.ToString("-yyyyMMdd-HHmmss", CultureInfo.InvariantCulture));
        return Enumerable.Range(1, int.MaxValue - 1).Select(n => n == 1 ? stem : $"{stem}-{n}").First(path => !Path.Exists(path));
    }
}
