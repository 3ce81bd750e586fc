using System.Diagnostics;

namespace AgentsSim.Agents.FreePlay;

/// <summary>Starts an agent's clock, and names the agents of its node that listen to it.</summary>
internal sealed record Begin(IActorRef[] Listeners);

internal sealed record NeighborActed(int Sender, Stamped Action);

internal sealed record Intervened(Stamped Intervention, int SteerRound = Steering.NotYet);

/// <summary>For the node, which passes the action on to other processes and answers with <see cref="Noted"/>.</summary>
internal sealed record TurnTaken(int Resident, Stamped Action, int InformedAsOf, StalenessMeter Neighbors, long InterventionAt);

internal sealed record Noted;

/// <summary>When an agent takes its turns. Episodes are far apart in <c>FirstRound</c>, so that their draws differ.</summary>
internal sealed record AgentClock(TimeSpan Period, double Phase, long FirstRound);

/// <summary>
/// One agent in free mode. It takes its turns by its own clock, and tells its listeners what it does. It skips the ticks that
/// pass before its node has noted the last turn, so that no mailbox grows without bound.
/// </summary>
internal sealed class ClockedAgentActor : ReceiveActor, IDisposable
{
    private readonly int id, resident;
    private readonly AgentInbox inbox;
    private readonly AgentClock clock;
    private readonly Stopwatch running = new();

    // Akka's scheduler would put every agent on the same 10 ms grid.
    private readonly Timer timer;
    private Agent agent;
    private IActorRef[] listeners = [];
    private long turns;
    private int steerRound = Steering.NotYet;
    private int informedAsOf = Signals.Never;

    public ClockedAgentActor(AgentSetup setup, RevisionRule revision, AgentInbox inbox, AgentClock clock)
    {
        (id, resident) = (setup.Id, setup.Resident);
        (agent, this.inbox, this.clock) = (new(setup, revision, setup.Start), inbox, clock);
        timer = new(self => ((IActorRef)self!).Tell(new Tick(), ActorRefs.NoSender), Self, Timeout.Infinite, Timeout.Infinite);
        Receive<NeighborActed>(neighbor => inbox.Hear(neighbor.Sender, neighbor.Action));
        Receive<Intervened>(order => (inbox.Intervention, steerRound) = order);
        Receive<Tick>(_ => TakeTurn());
        Receive<Noted>(_ => AwaitTick());
        Receive<Begin>(begin =>
        {
            listeners = begin.Listeners;
            running.Start();
            timer.Change(clock.Period * clock.Phase, Timeout.InfiniteTimeSpan);
        });
    }

    public void Dispose() => timer.Dispose();

    protected override void PostStop() => Dispose();

    // A timer may fire a little early, and must not then take the same tick again.
    private void AwaitTick()
    {
        double ticks = (running.Elapsed / clock.Period) - clock.Phase;
        timer.Change(clock.Period * (Math.Round(ticks) + 1 - ticks), Timeout.InfiniteTimeSpan);
    }

    private void TakeTurn()
    {
        long now = StalenessMeter.Now;
        var moment = new Moment(clock.FirstRound + turns, turns++, Timed: true) { SteerRound = steerRound };
        ReadOnlySpan<Stamped> inputs = inbox.Take(moment.Round);
        (double[] neighbors, StalenessMeter ages) = (new double[inputs.Length - 1], new());
        for (int link = 0; link < neighbors.Length; link++)
        {
            neighbors[link] = inputs[link].Value;
            ages.Add(inputs[link].At, now);
        }
        if (agent.TakeTurn(moment, neighbors, inputs[^1].Value))
            informedAsOf = inbox.OldestStep();

        var acted = new NeighborActed(id, new(agent.Action, now, inbox.Intervention.Step));
        foreach (IActorRef listener in listeners)
            listener.Tell(acted);
        Context.Parent.Tell(new TurnTaken(resident, acted.Action, informedAsOf, ages, inputs[^1].At));
    }

    private sealed record Tick;
}
