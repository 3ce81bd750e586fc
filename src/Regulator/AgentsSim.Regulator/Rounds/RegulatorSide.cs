using System.Runtime.ExceptionServices;
using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Prices;
using AgentsSim.Regulator.Totals;
using Akka.Actor;

namespace AgentsSim.Regulator.Rounds;

/// <summary>The way to the nodes for one attempt. They have all joined it, from <c>From</c> or from the start.</summary>
public sealed record Attempt(AttemptScope Scope, RegulatorInbox Inbox, IReadOnlyList<ICanTell> Nodes, RunCheckpoint? From)
{
    /// <summary>The nodes are in this process, so a vector need not be cut into frames.</summary>
    public bool SharesMemory { get; init; }
}

/// <summary>Everything in the regulator's process, put together. It is the same whether the nodes are near or far.</summary>
public static class RegulatorSide
{
    /// <summary>
    /// Plays one attempt to the end of the run, or throws what ended it: the scope's failure, or a
    /// <see cref="RoundOverdueException"/>. The folder can then be carried on from its last checkpoint.
    /// </summary>
    public static async Task<RunOutcome> RunAsync(
        RegulatorSetup setup, Attempt attempt, RunOptions options, CancellationToken interrupt)
    {
        AttemptScope scope = attempt.Scope;
        if (attempt.From is not null)
            attempt.Inbox.Census.CarryOn(attempt.From.Boundary);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt, scope.Failed);
        try
        {
            return await (setup.SeesTotals
                ? TotalsSide.PlayAsync(setup, attempt, options, stop.Token, interrupt)
                : PlayAsync(setup, attempt, options, stop.Token, interrupt));
        }
        catch (Exception) when (scope.Failure.IsCompleted)
        {
            await stop.CancelAsync();
            ExceptionDispatchInfo.Throw(await scope.Failure);
            throw;
        }
    }

    // Both an interrupt and a failure stop a design, a caller's turn and a watcher's pause.
    private static async Task<RunOutcome> PlayAsync(
        RegulatorSetup setup, Attempt attempt, RunOptions options, CancellationToken stop, CancellationToken interrupt)
    {
        RunCheckpoint? from = attempt.From;
        using RunFiles? files = options.Folder is { } folder ? new(folder, setup, from) : null;
        CancellationToken failed = attempt.Scope.Failed;
        CallerPolicy? caller = options.Caller is { } outside ? new(outside, setup.Brief.Settings, stop) : null;
        IPolicy policy = caller ?? PolicyOf(setup, from, files);
        ActorLink regulator = await ActorLink.StartAsync(attempt.Scope, policy, options.Progress, stop);
        RunState start = from?.State ?? RunState.AtStart(setup.Brief.Settings) with { Reset = caller?.FirstReset() };

        NodeLinks nodes = NodeLinks.Of(attempt, setup, options);
        var actions = new BroadcastActions(setup, from?.Broadcast);
        var market = new NodeMarket(nodes, actions, setup.Timing, failed);
        bool endsByCaller = options.Caller is { RunsEpisodes: true };
        var recorder = new ActionRecorder(actions, files?.Trajectory, start)
        {
            FlushEachRound = endsByCaller && files is not null ? files.Flush : null,
            Watcher = options.Watcher,
            CanWait = phase => !setup.IsFree(phase),
            StopWaiting = stop,
        };
        RecordMarks Marks() => new(actions.History, files!.Log.Checkpoint(), files.Trajectory.Checkpoint());
        Checkpointer? checkpoints = files is not null && Checkpointer.CanSave(setup)
            ? new(setup, attempt, nodes, regulator, options, Marks)
            : null;
        var conductor = new Conductor(setup, market, regulator, recorder)
        {
            EndsByCaller = endsByCaller,
            Files = files,
            Checkpoints = checkpoints,
            Progress = options.Progress,
        };

        RunState end = await conductor.RunAsync(start, interrupt);

        IReadOnlyList<PlayFeature>? features =
            options.AsksNodes ? await NodeInquiry.FeaturesAsync(setup, end.Designs, nodes) : null;
        RunDigest? digest = files?.Complete();
        if (files is not null)
            JsonFile.Write(files.Folder.Boundary, attempt.Inbox.Census.Record());
        return recorder.OutcomeOf(end, setup, market.Clocks) with { Digest = digest, KnownFeatures = features };
    }

    private static IPolicy PolicyOf(RegulatorSetup setup, RunCheckpoint? from, RunFiles? files) => KindOf(setup, from) switch
    {
        PolicyKind.Caller => throw new InputException("Policy caller needs a caller. Use 'agentssim serve'."),
        _ when setup.Brief.Settings.SteersByPrices => new PricePolicy(setup.Brief.Settings, setup.Steer.Tolerance, from?.Memory),
        PolicyKind.None => new IntegralPolicy(setup.Brief.Settings, gain: 0, from?.Memory),
        PolicyKind.Integral => new IntegralPolicy(setup.Brief.Settings, setup.Brief.Settings.Gain, from?.Memory),
        PolicyKind.SelfTuning => new SelfTuningPolicy(setup.Brief.Settings, setup.Steer.Tolerance, from?.Memory),
        PolicyKind.Constant => new ConstantPolicy(setup.Brief, setup.ProbeKey, from?.Memory),
        _ => new DesignedPolicy(setup.Brief, setup.ProbeKey, from?.Memory, from?.State.Designs.LastOrDefault())
        {
            Archive = setup.Agents >= ProbeRows.FewestAgents ? files?.Log.Archive : null,
            Fallback = setup.Brief.Settings.FallbackFor(setup.Steer),
        },
    };

    // A resumed run may have turned to the self-tuning law already.
    private static PolicyKind KindOf(RegulatorSetup setup, RunCheckpoint? from) =>
        from?.State.SelfTunes(setup.Brief.Settings) == true ? PolicyKind.SelfTuning : setup.Brief.Settings.Policy;
}
