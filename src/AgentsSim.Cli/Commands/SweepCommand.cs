using System.CommandLine;
using AgentsSim.Cli.Running;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Hosting.Sweeps;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Commands;

internal static class SweepCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("SCENARIO") { Description = "A YAML or JSON scenario. See 'init' for examples." };
        var vary = new Option<string[]>("--vary")
        {
            Description =
                "A scenario key and its values, as in --vary timing.loss=0,0.1,0.2. Repeatable: every combination is run.",
            HelpName = "KEY=V1,V2,...",
        };
        var repeats = new Option<int>("--repeats")
        {
            Description = "Runs of each combination, each with its own seed.",
            HelpName = "R",
            DefaultValueFactory = _ => 1,
        }.Ranging(1, SweepPlanner.MostRuns);
        var sameSeeds = new Option<bool>("--same-seeds")
        {
            Description = "Give every combination the same seeds, repeat by repeat, so that all meet the same games and draws.",
        };
        var output = new Option<string>("--out")
        {
            Description = "The folder for runs.csv and the report. The same command resumes it.",
            HelpName = "DIR",
            Required = true,
        };
        var sets = new Option<string[]>("--set")
        {
            Description = "Change a scenario key for every run. Repeatable.",
            HelpName = "KEY=VALUE",
        };
        var jobs = new Option<int?>("--jobs")
        {
            Description = "Runs at once in each process. Default: as many as keep the processors busy.",
            HelpName = "J",
        }.Ranging(1, SweepSession.MostJobs);
        var nodes = new Option<int?>("--nodes")
        {
            Description = "Spread the runs over K processes of a local cluster.",
            HelpName = "K",
        }.Ranging(1, NodeCount.Most);
        var shard = new Option<string>("--shard")
        {
            Description = "Play only the I-th of K parts, counted from 0, for 'merge' to join. auto reads a Slurm array's task.",
            HelpName = "I/K|auto",
        };
        var force = new Option<bool>("--force") { Description = "Start afresh, replacing the results that the folder holds." };

        const string Purpose = "Run a scenario over a grid of values, and map where it converges.";
        return new Command("sweep", Purpose) { file, vary, repeats, sameSeeds, output, sets, jobs, nodes, shard, force }
            .Does((parsed, terminal, interrupt) =>
            {
                var session = new SweepSession(terminal, parsed.GetValue(jobs), parsed.GetValue(nodes));
                Axis[] axes = [.. (parsed.GetValue(vary) ?? []).Select(VaryOption.Parse)];
                Shard? part = parsed.GetValue(shard) is { } typed
                    ? ShardOption.Parse(typed, Environment.GetEnvironmentVariable)
                    : null;
                SweepPlan plan = SweepPlanner.Plan(
                    ScenarioSource.FromFile(parsed.GetRequiredValue(file)), parsed.GetValue(sets) ?? [], axes,
                    parsed.GetValue(repeats), parsed.GetValue(sameSeeds), part);
                return session.RunAsync(plan, parsed.GetRequiredValue(output), parsed.GetValue(force), interrupt);
            });
    }
}
