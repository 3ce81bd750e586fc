using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>One actor system for the tests of a class.</summary>
public sealed class HostFixture : IAsyncLifetime
{
    internal SimulationHost Host { get; private set; }

    public Task InitializeAsync()
    {
        Host = new();
        return Task.CompletedTask;
    }

    public async Task DisposeAsync() => await Host.DisposeAsync();

    internal Task<Played> PlayAsync(Scenario scenario) => PlayAsync(Deployment.OnOneNode(scenario));

    internal async Task<Played> PlayAsync(Deployment deployment)
    {
        List<RoundRecord> rounds = [];
        List<double[]> observed = [];
        var watcher = new Watcher((round, seen) =>
        {
            rounds.Add(round);
            observed.Add(seen);
        });
        return new(await Host.RunAsync(deployment, new() { Watcher = watcher }), rounds, observed);
    }

    /// <summary>Interrupts the run every so many rounds, and resumes it from its checkpoint.</summary>
    internal async Task<Played> PlayInPiecesAsync(Deployment deployment, int roundsEach)
    {
        using var temp = new TempFolder();
        List<RoundRecord> rounds = [];
        while (true)
        {
            using var interrupt = new CancellationTokenSource();
            var watcher = new Watcher((round, _) =>
            {
                rounds.Add(round);
                if (rounds.Count % roundsEach == 0)
                    interrupt.Cancel();
            });
            var options = new RunOptions { Folder = new(temp.Path), Watcher = watcher };
            RunOutcome outcome = await Host.RunAsync(deployment, options, interrupt.Token);
            if (outcome.Summary.Status != RunStatus.Interrupted)
                return new(outcome, rounds, []);
        }
    }
}

internal sealed record Played(RunOutcome Outcome, List<RoundRecord> Rounds, List<double[]> Observed)
{
    public RunSummary Summary => Outcome.Summary;

    public RoundRecord[] Steering => [.. Rounds.Where(round => round.Phase == Phase.Steer)];

    public IEnumerable<bool> Verdicts => Summary.Segments.Select(segment => segment.Certified);

    public long[] Bits =>
        [.. Rounds.SelectMany(round => round.Actions.Concat(round.Interventions ?? [])).Select(BitConverter.DoubleToInt64Bits)];
}

internal sealed class Watcher(Action<RoundRecord, double[]> see) : IRunWatcher
{
    public Task Show(RoundRecord round, double[] observed)
    {
        see(round, observed);
        return Task.CompletedTask;
    }
}
