using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace AgentsSim.Agents.Actors;

/// <summary>
/// The scenario's delay and loss on the way to one agent, for one episode. Akka delivers every message at once, so they are
/// applied here, by keyed draws. Delays count in the agent's own turns.
/// </summary>
internal sealed class Reception(int agent, int[] sources, LinkTiming timing, BeginEpisode begin)
{
    // What had been sent at each of the last turns, oldest first.
    private readonly List<Inputs> sent = [.. begin.Earlier];
    private ImmutableArray<Stamped>? lastHeard = begin.LastHeard;

    /// <summary>What the agent hears in this turn, given the newest values that it has been sent.</summary>
    public Inputs LetThrough(Inputs newest, Moment moment)
    {
        if (timing.IsUniform && timing.LongestDelay == 0)
            return newest;
        sent.Add(newest);
        if (sent.Count > timing.LongestDelay + 1)
            sent.RemoveAt(0);
        if (!moment.Timed)
            return newest;

        // When the scenario's timing sets in, every message so far has arrived.
        ImmutableArray<Stamped> before = lastHeard ?? newest.Neighbors;
        var heard = new Stamped[sources.Length];
        for (int link = 0; link < sources.Length; link++)
        {
            int age = timing.NeighborAge(moment, agent, sources[link]);
            heard[link] = age == DelayLine.NothingNew ? before[link] : SentAgo(age).Neighbors[link];
        }
        lastHeard = ImmutableCollectionsMarshal.AsImmutableArray(heard);
        int interventionAge = timing.Interventions.Age(moment.Round, agent);
        return new(lastHeard.Value, SentAgo(interventionAge).Intervention);
    }

    /// <summary>The step of the oldest input that the agent could have had news of. The stopping rule waits for it.</summary>
    public int OldestStep(Inputs heard, Moment moment)
    {
        int oldest = heard.Intervention.Step;
        if (!timing.EverHears(agent))
            return oldest;

        // A delay that all links have alike counts for an agent without links too, as it does in packed hosting.
        if (sources is [] && moment.Timed && timing.IsUniform)
            oldest = Math.Min(oldest, Math.Max(0, (int)moment.Step - timing.Neighbors.DelayOf(moment.Round, agent, 0)));
        foreach (Stamped neighbor in heard.Neighbors)
            oldest = Math.Min(oldest, neighbor.Step);
        return oldest;
    }

    // Before the episode, everything stood at its start.
    private Inputs SentAgo(int turns) => sent[Math.Max(0, sent.Count - 1 - turns)];
}
