using Akka.Actor;

namespace AgentsSim.Hosting;

/// <summary>Runs scenarios in this process. Thread-safe: many runs may share one host, and so one actor system.</summary>
public sealed class SimulationHost : IAsyncDisposable
{
    // Starting Akka takes a few tenths of a second, which the caller can spend on loading its scenario.
    private readonly Task<ActorSystem> system = Task.Run(ActorSystems.Local);

    /// <summary>The process ends after its one run, so the actors are left standing: stopping a million takes seconds.</summary>
    public bool LeavesActors { get; init; }

    public Task<RunOutcome> RunAsync(Scenario scenario, RunOptions options, CancellationToken interrupt = default) =>
        RunAsync(Deployment.OnOneNode(scenario), Deployment.Explaining(scenario, options), interrupt);

    /// <summary>
    /// A run that is interrupted once play has begun returns with that status. If the folder holds a checkpoint, the run
    /// carries on from it.
    /// </summary>
    public async Task<RunOutcome> RunAsync(Deployment deployment, RunOptions options, CancellationToken interrupt = default)
    {
        deployment = deployment.Resuming(options.Folder);
        RunCheckpoint? from = RunCheckpoint.Find(options.Folder, deployment.Regulator);
        using ExperimentRecorder? recorder = deployment.Recorded is { } recorded ? new(recorded, options) : null;
        var scope = new AttemptScope(await system);
        using AttemptScope? stopping = LeavesActors ? null : scope;
        var inbox = new RegulatorInbox(attempt: 0, new BoundaryCensus()) { TakesOnlyTotals = deployment.Regulator.SeesTotals };
        options.Progress?.Report(new("Starting the agents"));
        string? checkpoints = options.Folder?.Checkpoints;
        IActorRef[] nodes = await Task.WhenAll(
            deployment.Nodes.Select(node => NodeSide.SpawnAsync(scope, node, checkpoints, recorder, canWait: true)));
        var outbox = new NodeOutbox(inbox.Attempt, inbox, nodes) { SharesMemory = true };
        await Task.WhenAll(nodes.Select(node => NodeSide.JoinAsync(scope, node, outbox, from?.NodeRound))).WaitAsync(interrupt);
        var attempt = new Attempt(scope, inbox, nodes, from) { SharesMemory = true };
        RunOptions ofRegulator = recorder is not null && options.Watcher is not null
            ? options with { Watcher = null, Pace = recorder.ShownAsync }
            : options;
        RunOutcome outcome = await RegulatorSide.RunAsync(deployment.Regulator, attempt, ofRegulator, interrupt);
        if (recorder is not null)
            outcome = recorder.Complete(outcome.Summary) with { KnownFeatures = outcome.KnownFeatures };
        return outcome.Concluded(deployment.Facts, options);
    }

    public async ValueTask DisposeAsync() => await (await system).Terminate();
}
