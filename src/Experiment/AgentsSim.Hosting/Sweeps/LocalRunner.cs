namespace AgentsSim.Hosting.Sweeps;

/// <summary>Plays runs in this process, on one actor system, writing nothing.</summary>
public sealed class LocalRunner(SweepPlan plan, int jobs) : ISweepRunner
{
    private readonly ScenarioSource source = SweepPlanner.SourceOf(plan);
    private readonly SimulationHost host = new();

    public int Capacity => jobs;

    public async Task<string> RunAsync(long run, CancellationToken cancel)
    {
        try
        {
            Scenario scenario = await Task.Run(() => source.Load(plan.SetsOf(run)), cancel);
            RunSummary summary = (await host.RunAsync(scenario.PreferringPacked(), new RunOptions(), cancel)).Summary;
            return summary.Status == RunStatus.Interrupted
                ? throw new OperationCanceledException(cancel)
                : RunsFile.Outcome(summary, plan.Caps);
        }
        catch (InputException refusal)
        {
            // The cell loaded before the sweep began, so this seed's draws are the cause. Stopping would stop every resume too.
            return RunsFile.Invalid(refusal.Message, plan.Caps);
        }
    }

    public ValueTask DisposeAsync() => host.DisposeAsync();
}
