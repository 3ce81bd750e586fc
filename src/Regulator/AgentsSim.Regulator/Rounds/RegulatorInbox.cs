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

    /// <summary>For a regulator that sees only totals. Any other message is a fault of ours, and ends the run.</summary>
    public bool TakesOnlyTotals { get; init; }

    /// <summary>Counts every message, and passes on those of this attempt.</summary>
    public void Tell(object message, IActorRef sender)
    {
        if (TakesOnlyTotals && message is not IToRegulatorOfTotals)
            throw new InvalidOperationException($"A regulator that sees only totals takes no {message.GetType().Name}.");
        census.Count(message);
        if (message is IToRegulator current && current.Attempt == attempt)
            messages.Writer.TryWrite(current);
    }
}
