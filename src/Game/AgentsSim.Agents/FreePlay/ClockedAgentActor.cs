using Akka.Actor;

namespace AgentsSim.Agents.FreePlay;

/// <summary>An agent's clock has ticked, and it asks for what has reached it.</summary>
internal sealed record TurnWanted(int Resident);

/// <summary>
/// An agent that takes its turns by its own wall clock. It skips a tick while its last turn is still under way.
/// </summary>
internal sealed class ClockedAgentActor(NodeSetup node, int resident, RevisionRule revision)
    : AgentActor(node, resident, revision), IDisposable
{
    private readonly TimeSpan period = TimeSpan.FromSeconds(node.Timing.Clocks.AgentPeriod[node.Agents.Ids[resident]]);
    private readonly double phase = node.TimingKey.Derive("phase").Unit(node.Agents.Ids[resident]);
    private Timer? clock;
    private bool waiting;

    public void Dispose() => clock?.Dispose();

    // Akka's scheduler would put every agent on the same 10 ms grid.
    protected override void PreStart() =>
        clock = new(self => ((IActorRef)self!).Tell(Tick.Instance, ActorRefs.NoSender), Self, period * phase, period);

    protected override void PostStop() => Dispose();

    protected override void OnReceive(object message)
    {
        if (message is not Tick)
            base.OnReceive(message);
        else if (!waiting)
            Context.Parent.Tell(new TurnWanted(Resident));
        waiting = message is Tick;
    }

    private sealed record Tick
    {
        public static Tick Instance { get; } = new();
    }
}
