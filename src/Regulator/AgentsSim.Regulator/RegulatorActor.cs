using AgentsSim.Regulator.Policies;
using Akka;
using Akka.Actor;
using Akka.Event;

namespace AgentsSim.Regulator;

/// <summary>The regulator. It sees only actions, logs them, and answers as its policy says.</summary>
internal sealed class RegulatorActor : ReceiveActor
{
    public RegulatorActor(IPolicy policy, RegulatorLog? log, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        Receive<Observation>(seen =>
        {
            Decision decision = policy.Decide(seen);
            if (!decision.IsDeferred)
                log?.Write(new(seen.Round, seen.Episode, seen.Phase, seen.Actions, decision.Interventions));
            Sender.Tell(decision);
        });
        Receive<DesignNow>(_ =>
        {
            Context.GetLogger().Info("Designing from {Episodes} episode(s)", policy.Probe.Count);

            // Long work on the dispatcher would make this node look unreachable. Nothing else is asked until it has answered.
            Task.Factory.StartNew(
                () => policy.Design(progress, cancel), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .PipeTo(Sender);
        });
        Receive<Remember>(_ =>
            Sender.Tell(new RegulatorMemory(policy.Probe, policy.SaveState(), log?.Checkpoint() ?? []) { Notes = policy.Notes }));
        Receive<Conclude>(_ =>
        {
            log?.Complete();
            Sender.Tell(Done.Instance);
        });
    }
}
