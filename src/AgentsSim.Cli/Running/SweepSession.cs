using AgentsSim.Analysis.Reports;
using AgentsSim.Common;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Hosting.Sweeps;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Running;

/// <summary>What <c>sweep</c>, <c>resume</c> and <c>merge</c> do with a plan and a folder, up to the closing table.</summary>
internal sealed class SweepSession(Terminal terminal, int? jobs = null, int? nodes = null)
{
    public const int MostJobs = 1024;

    private readonly int jobsEach = jobs switch
    {
        null => Math.Max(1, Environment.ProcessorCount / Math.Max(1, nodes ?? 1)),
        >= 1 and <= MostJobs => jobs.Value,
        _ => throw new InputException($"--jobs is {jobs}. Give a number from 1 to {MostJobs}."),
    };

    public Task<ExitCode> ResumeAsync(string folder, CancellationToken interrupt) =>
        RunAsync(SweepPlan.Read(folder), folder, force: false, interrupt);

    public async Task<ExitCode> RunAsync(SweepPlan plan, string folder, bool force, CancellationToken interrupt)
    {
        if (nodes is not null)
            NodeCount.Check(nodes.Value);
        (string fingerprint, IReadOnlyList<string> inputs) = SweepPlanner.CheckCells(plan, terminal.Warn, terminal, interrupt);
        using Sweep sweep = Sweep.Open(folder, plan with { Fingerprint = fingerprint }, force, inputs);
        plan = sweep.Plan;
        long before = sweep.Rows;
        if (before > 0)
            terminal.Note(
                before == plan.Rows ? "This sweep had already finished." : $"Resuming after {before} of {plan.Rows} runs.");
        try
        {
            if (before < plan.Rows)
            {
                await using ISweepRunner runner = nodes is { } count
                    ? new ClusterRunner(folder, count, jobsEach)
                    : new LocalRunner(plan, jobsEach);
                await sweep.FinishAsync(runner, terminal, interrupt);
            }
            await PolicyCurves.WriteAsync(folder, plan, interrupt);
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            terminal.Note($"Interrupted after {sweep.Rows} of {plan.Rows} runs. The same command, " +
                $"or 'agentssim resume {folder}', carries on.");
        }
        Print(SweepReport.Write(folder, terminal.Warn).Total, plan, folder, before);
        return sweep.Rows == plan.Rows ? ExitCode.Done : ExitCode.Interrupted;
    }

    public ExitCode Merge(IReadOnlyList<string> shards, string folder, bool force, CancellationToken interrupt)
    {
        using Sweep sweep = SweepMerge.Into(folder, shards, force, interrupt);
        Print(SweepReport.Write(folder, terminal.Warn).Total, sweep.Plan, folder, resumedAfter: 0);
        return ExitCode.Done;
    }

    private void Print(RunStatistics total, SweepPlan plan, string folder, long resumedAfter)
    {
        (string table, string report) = (RunsFile.PathIn(folder), new RunFolder(folder).Report);
        terminal.Table(["status", "runs"], total.Statuses.Select(status => (string[])[status.Key, $"{status.Value}"]));
        terminal.Line();
        string guaranteed = total.SelfTuning > 0 ? $" and {total.Guaranteed} guaranteed" : "";
        terminal.Line($"{total.Runs} of {plan.Rows} runs, {total.Certified} of them certified{guaranteed}.");
        if (plan.Shard is not null)
            terminal.Line($"This is shard {plan.Shard} of a sweep of {plan.Runs} runs. 'agentssim merge' joins the shards.");
        terminal.Line($"Rows: {table}");
        terminal.Line($"Report: {report}");
        if (total.Statuses.TryGetValue(RunsFile.InvalidStatus, out long invalid))
            terminal.Warn($"in {invalid} runs the seed's draws made the scenario invalid; the column 'reason' says how.");
        terminal.Result(new
        {
            runs = total.Runs,
            planned = plan.Rows,
            shard = plan.Shard,
            resumed_after = resumedAfter,
            statuses = total.Statuses,
            certified = total.Certified,
            guaranteed = total.Guaranteed,
            table,
            report,
        });
    }
}
