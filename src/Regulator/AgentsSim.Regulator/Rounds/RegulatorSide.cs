using System.Runtime.ExceptionServices;
using AgentsSim.Regulator.Policies;
using Akka.Actor;

namespace AgentsSim.Regulator.Rounds;

/// <summary>The way to the nodes for one attempt. They have all joined it, from <c>From</c> or from the start.</summary>
public sealed record Attempt(AttemptScope Scope, RegulatorInbox Inbox, IReadOnlyList<ICanTell> Nodes, RunCheckpoint? From);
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
        (AttemptScope scope, RunCheckpoint? from) = (attempt.Scope, attempt.From);
        if (from is not null)
            attempt.Inbox.Census.CarryOn(from.Boundary);
        using RunFiles? files =
            options.Folder is { } folder ? new(folder, setup, attempt.Inbox.Census, options.CheckpointInterval, from) : null;
        using var stopDesign = CancellationTokenSource.CreateLinkedTokenSource(interrupt, scope.Failed);
        CallerPolicy? caller = options.Caller is { } outside ? new(outside, setup.Brief.Settings, stopDesign.Token) : null;
        IPolicy policy = caller ?? PolicyOf(setup, from);
        (RegulatorLog? log, CancellationToken cancel) = (files?.Log, stopDesign.Token);
        IActorRef? regulator = null;
        try
        {
            // The conductor has nothing else to do while it decides.
            Props props = Props.Create<RegulatorActor>(policy, log, options.Progress, cancel);
            regulator = await scope.SpawnAsync(props.WithDispatcher(SenderThreadDispatcher.Name), "regulator");
            var nodes = new NodeLinks(attempt.Nodes, attempt.Inbox, setup.AgentsOfNode, options.RoundDeadline, scope.Failed);
            RunState start = from?.State ?? RunState.AtStart(setup.Brief.Settings) with { Reset = caller?.FirstReset() };
            return await new Conductor(setup, options, nodes, regulator, files, scope.Failed).RunAsync(start, interrupt);
        }
        catch (Exception) when (scope.Failure.IsCompleted)
        {
            // The actor may be in the middle of a row of its log, which is about to be closed.
            await stopDesign.CancelAsync();
            if (regulator is not null)
                await ((Task)regulator.GracefulStop(TimeSpan.FromSeconds(10)))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            ExceptionDispatchInfo.Throw(await scope.Failure);
            throw;
        }
    }

    private static IPolicy PolicyOf(RegulatorSetup setup, RunCheckpoint? from) => setup.Brief.Settings.Policy switch
    {
        PolicyKind.Caller => throw new InputException("Policy caller needs a caller. Use 'agentssim serve'."),
        PolicyKind.None => new IntegralPolicy(setup.Brief.Settings, gain: 0, from?.Memory),
        PolicyKind.Integral => new IntegralPolicy(setup.Brief.Settings, setup.Brief.Settings.Gain, from?.Memory),
        PolicyKind.Constant => new ConstantPolicy(setup.Brief, setup.ProbeKey, from?.Memory),
        _ => new DesignedPolicy(setup.Brief, setup.ProbeKey, from?.Memory, from?.State.Designs.LastOrDefault()),
    };
}
