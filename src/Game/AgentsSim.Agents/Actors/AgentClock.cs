using System.Diagnostics;

namespace AgentsSim.Agents.Actors;

/// <summary>
/// When an agent takes its turns in free mode. <c>Phase</c> is the share of a period before the first. Episodes are far apart in
/// <c>FirstRound</c>, so that their draws differ.
/// </summary>
internal sealed record ClockSettings(TimeSpan Period, double Phase, long FirstRound);

/// <summary>Sends an agent its <see cref="Tick"/>s. Akka's scheduler would put every agent on the same grid of 10 ms.</summary>
internal sealed class AgentClock(ClockSettings settings, IActorRef agent) : IDisposable
{
    private readonly Timer timer = new(_ => agent.Tell(new Tick(), ActorRefs.NoSender));
    private readonly Stopwatch running = new();
    private long turns;

    /// <summary>Asks for one tick. Those that have passed since the last are skipped.</summary>
    public void AwaitTick()
    {
        timer.Change(settings.Period * PeriodsToNextTick(), Timeout.InfiniteTimeSpan);
        running.Start();
    }

    /// <summary>Counts a turn. The agent's turns stand in for the rounds that free mode does not have.</summary>
    public Moment NextTurn(int steerRound)
    {
        var moment = new Moment(settings.FirstRound + turns, turns, Timed: true) { SteerRound = steerRound };
        turns++;
        return moment;
    }

    public void Dispose() => timer.Dispose();

    private double PeriodsToNextTick()
    {
        if (!running.IsRunning)
            return settings.Phase;

        // A timer may fire a little early, and must not then take the same tick again.
        double ticks = (running.Elapsed / settings.Period) - settings.Phase;
        return Math.Round(ticks) + 1 - ticks;
    }
}
