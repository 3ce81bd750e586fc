using AgentsSim.Design;
using AgentsSim.Protocol.Settings;

namespace AgentsSim.Hosting;

/// <summary>Refuses, before any work is done, a valid scenario that is too large to run, or lacks its response.</summary>
public static class RunLimits
{
    // Every agent has a timer of its own in free mode.
    private const int MostFreeAgents = 10_000;

    // 4 GB of doubles, for the rounds that delays keep, and again for the probe's log.
    private const long MostKeptValues = 500_000_000;

    public static void Check(Scenario scenario)
    {
        (int agents, Timing timing) = (scenario.Game.Agents, scenario.Timing);
        if (scenario.Game.Response == SuppliedResponse.Absent)
        {
            throw new InputException(
                "game.response is written in C#, and the scenario does not hold it. Run it from the program that does, " +
                "with WithResponse or WithLearners; or give a formula.");
        }
        if (scenario.Regulator.EconomicGoal is { } goal)
            Designer.RequireFeasibleGoal(agents, goal, scenario.Regulator.Design);
        if (scenario.Regulator.Probes)
            Designer.RequireFeasibleSize(agents, scenario.Regulator.Design);
        if (timing.Mode == TimingMode.Free && agents > MostFreeAgents)
            throw new InputException($"timing.mode: free takes at most {MostFreeAgents} agents, not {agents}. Use mode: rounds.");
        long delays = (long)timing.NeighborDelay.Max + timing.InterventionDelay.Max + timing.ObservationDelay.Max;
        if (delays * agents > MostKeptValues)
        {
            throw new InputException(
                $"timing: with {agents} agents the delays may add up to {MostKeptValues / agents} rounds, not {delays}. " +
                "Shorten them.");
        }
        if (scenario.Regulator is { Probes: true, Probe.Rounds: { } rounds } && rounds > MostProbeRounds(agents))
        {
            throw new InputException(
                $"regulator.probe.rounds: the log of {agents} agents holds at most {MostProbeRounds(agents)} rounds, " +
                $"not {rounds}. Lower it.");
        }
    }

    // A round is two arrays, each with the overhead of four values.
    internal static long MostProbeRounds(int agents) => MostKeptValues / (2 * (agents + 4L));
}
