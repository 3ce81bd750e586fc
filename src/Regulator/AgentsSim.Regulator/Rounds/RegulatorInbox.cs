using System.Threading.Channels;
using Akka.Actor;

namespace AgentsSim.Regulator.Rounds;

/// <summary>The one way in from the nodes to the regulator's side, for one attempt. Thread-safe.</summary>
public sealed class RegulatorInbox(long attempt, BoundaryCensus census) : ICanTell
{
    private readonly Channel<IToRegulator> messages = Channel.CreateUnbounded<IToRegulator>(new() { SingleReader = true });

    public long Attempt => attempt;

    public BoundaryCensus Census => census;

    public ChannelReader<IToRegulator> Messages => messages.Reader;

    /// <summary>Counts every message, and passes on those of this attempt.</summary>
    public void Tell(object message, IActorRef sender)
    {
        census.Count(message);
        if (message is IToRegulator current && current.Attempt == attempt)
            messages.Writer.TryWrite(current);
    }
}
