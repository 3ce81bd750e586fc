namespace AgentsSim.Agents.FreePlay;

/// <summary>A value, the UTC tick at which it was made, and the newest step of the regulator's that its maker had seen.</summary>
internal readonly record struct Stamped(double Value, long At, int Step);

/// <summary>What has reached one agent in free mode. Delays and loss count in its own turns.</summary>
internal sealed class AgentInbox
{
    private readonly int agent;
    private readonly int[] sources;
    private readonly LinkTiming timing;

    // Each of these holds the neighbors in link order, then the intervention.
    private readonly Stamped[] newest;
    private readonly Stamped[] heard;
    private readonly List<Stamped[]> recentTurns;

    public AgentInbox(int agent, int[] sources, double[] startingActions, LinkTiming timing, long now)
    {
        (this.agent, this.sources, this.timing) = (agent, sources, timing);
        newest = [.. startingActions.Select(action => new Stamped(action, now, 0)), new(0, now, Signals.Never)];
        (heard, recentTurns) = ([.. newest], [[.. newest]]);
    }

    public Stamped Intervention { get => newest[^1]; set => newest[^1] = value; }

    public void Hear(int sender, Stamped action) => newest[Array.BinarySearch(sources, sender)] = action;

    /// <summary>What the agent acts on in a turn: its neighbors' actions, then its intervention.</summary>
    public ReadOnlySpan<Stamped> Take(long round)
    {
        recentTurns.Add([.. newest]);
        if (recentTurns.Count > 1 + timing.LongestDelay)
            recentTurns.RemoveAt(0);
        Stamped[] At(int age) => recentTurns[Math.Max(0, recentTurns.Count - 1 - age)];
        for (int link = 0; link < sources.Length; link++)
        {
            if (timing.NeighborAge(round, agent, sources[link]) is var age and not DelayLine.NothingNew)
                heard[link] = At(age)[link];
        }
        heard[^1] = At(timing.Interventions.Age(round, agent))[^1];
        return heard;
    }

    /// <summary>The step of the oldest input to the last turn.</summary>
    public int OldestStep() => timing.EverHears(agent) ? heard.Min(input => input.Step) : heard[^1].Step;
}
