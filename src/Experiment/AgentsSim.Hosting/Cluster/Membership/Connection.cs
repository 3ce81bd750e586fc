using Akka.Actor;

namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>The way to another member, with a count of what went each way. Any thread may send; only the gate receives.</summary>
internal sealed class Connection(IActorRef gate) : ICanTell
{
    private readonly Lock order = new();
    private long sent;
    private long received;
    private int silentPulses;

    public IActorRef Gate => gate;

    public Address Address => gate.Path.Address;

    public int HeartbeatsHeard { get; private set; }

    public void Tell(object message, IActorRef sender)
    {
        lock (order)
        {
            sent++;
            gate.Tell(message, ActorRefs.NoSender);
        }
    }

    public void SendHeartbeat(long attempt, int node, NodeStage stage)
    {
        lock (order)
            gate.Tell(new Heartbeat(attempt, node, sent, stage), ActorRefs.NoSender);
    }

    public void NoteMessage()
    {
        received++;
        silentPulses = 0;
    }

    /// <summary>False if a message that the heartbeat counts has not come, and so never will.</summary>
    public bool NoteHeartbeat(Heartbeat heartbeat)
    {
        HeartbeatsHeard++;
        silentPulses = 0;
        return heartbeat.Sent == received;
    }

    /// <summary>False once the other end has been silent too long. Akka.Cluster watches only those who have joined.</summary>
    public bool NotePulse(Deadlines deadlines) => ++silentPulses * Deadlines.Pulse <= deadlines.Silence + Deadlines.Pulse;
}
