using System.Threading.Channels;
using Akka.Actor;

namespace AgentsSim.Regulator.Rounds;

/// <summary>Where the regulator actor sends its decisions. An Ask would wake another thread in every round, to tidy up.</summary>
internal sealed class DecisionAddress(IActorRef regulator) : MinimalActorRef
{
    private readonly Channel<Decision> decisions = Channel.CreateUnbounded<Decision>(new() { SingleReader = true });

    public override ActorPath Path { get; } = regulator.Path.Parent / "conductor";

    public override IActorRefProvider Provider => ((IInternalActorRef)regulator).Provider;

    public ValueTask<Decision> AskAsync(Observation seen, CancellationToken failed)
    {
        regulator.Tell(seen, this);
        return decisions.Reader.ReadAsync(failed);
    }

    protected override void TellInternal(object message, IActorRef sender) => decisions.Writer.TryWrite((Decision)message);
}
