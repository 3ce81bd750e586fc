using System.CommandLine;
using System.Globalization;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Running;

/// <summary>The flags that <c>run</c> and <c>serve</c> share.</summary>
internal sealed class RunFlags
{
    private readonly Argument<string?> file = new("SCENARIO")
    {
        Description = "A YAML or JSON scenario. Without one, the built-in case study runs. See 'init' for examples.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> output =
        new("--out") { Description = "The run folder. Default: a new one under runs/.", HelpName = "DIR" };

    private readonly Option<string[]> sets = new("--set")
    {
        Description = "Change a scenario key, as in --set timing.loss=0.2. Repeatable.",
        HelpName = "KEY=VALUE",
    };

    private readonly Option<int?> nodes = new Option<int?>("--nodes")
    {
        Description = "Run the agents in K processes, and the regulator in another.",
        HelpName = "K",
    }.Ranging(1, NodeCount.Most);

    private readonly Option<bool> live = new("--live") { Description = "Show the run in a browser as it happens." };
    private readonly Option<bool> force = new("--force") { Description = "Replace the results that the run folder holds." };

    public RunFlags(Command command)
    {
        command.Arguments.Add(file);
        foreach (Option option in (Option[])[output, sets, nodes, live, force])
            command.Options.Add(option);
    }

    /// <summary>Plays the scenario that the flags name, with our regulator unless there is a caller.</summary>
    public Task<ExitCode> RunAsync(
        ParseResult parsed, Terminal terminal, Func<Scenario, ICaller>? callerFor, CancellationToken interrupt)
    {
        var session = new RunSession(terminal, new RunPlan(parsed.GetValue(nodes)), parsed.GetValue(live));
        string? path = parsed.GetValue(file);
        var folder = new RunFolder(parsed.GetValue(output) ?? NewFolder(path));
        ScenarioSource source = path is null ? ScenarioSource.Default : ScenarioSource.FromFile(path);
        Scenario scenario = source.Load(parsed.GetValue(sets) ?? []);
        session.Caller = callerFor?.Invoke(scenario);
        return session.StartAsync(scenario, source.Inputs, folder, parsed.GetValue(force), interrupt);
    }

    private static string NewFolder(string? scenario)
    {
        string name = scenario is null ? "cournot" : Path.GetFileNameWithoutExtension(scenario);
        string stem = Path.Combine("runs", name + DateTime.Now.ToString("-yyyyMMdd-HHmmss", CultureInfo.InvariantCulture));
        return Enumerable.Range(1, int.MaxValue - 1).Select(n => n == 1 ? stem : $"{stem}-{n}").First(path => !Path.Exists(path));
    }
}
