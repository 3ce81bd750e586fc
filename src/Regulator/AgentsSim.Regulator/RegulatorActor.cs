using AgentsSim.Regulator.Policies;
using Akka.Actor;
using Akka.Event;

namespace AgentsSim.Regulator;

/// <summary>The regulator. It knows only what it is shown of each round, and answers as its policy says.</summary>
internal sealed class RegulatorActor : ReceiveActor
{
    public RegulatorActor(IPolicy policy, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        Receive<Observation>(seen => Sender.Tell(policy.Decide(seen)));
        Receive<AnswerNow>(now => Sender.Tell(policy.Answer(now.Phase)));
        Receive<DesignNow>(_ =>
        {
            Context.GetLogger().Info("Designing from {Episodes} episode(s)", policy.Probe.Count);

            // Long work on the dispatcher would make this node look unreachable. Nothing else is asked until it has answered.
            Task.Factory.StartNew(
                () => policy.Design(progress, cancel), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .PipeTo(Sender);
        });
        Receive<Remember>(_ =>
            Sender.Tell(new RegulatorMemory(policy.Probe, policy.SaveState(), LogMark: []) { Notes = policy.Notes }));
    }
}
