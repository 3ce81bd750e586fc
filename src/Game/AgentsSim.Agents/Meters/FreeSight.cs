using System.Diagnostics;

namespace AgentsSim.Agents.Meters;

/// <summary>What a node's meters see in free mode: at each of their ticks, the newest actions that have reached them.</summary>
internal sealed class FreeSight(double[] start, RoundMarks atStart)
{
    private readonly double[] newest = [.. start];
    private readonly long[] revisedAt = [.. Enumerable.Repeat(StalenessMeter.Now, start.Length)];
    private readonly StalenessMeter ages = new();
    private readonly long began = Stopwatch.GetTimestamp();
    private RoundMarks latest = atStart;
    private int informedByLastTick = atStart.InformedAsOf;

    public void Take(ActionUpdates updates)
    {
        latest = new(updates.InformedAsOf, updates.LastEvent, updates.EventsAhead);
        for (int i = 0; i < updates.Positions.Length; i++)
        {
            newest[updates.Positions[i]] = updates.Actions[i];
            revisedAt[updates.Positions[i]] = updates.RevisedAt[i];
        }
    }

    public void ShowTo(NodeMeters meters)
    {
        long now = StalenessMeter.Now;
        foreach (long at in revisedAt)
            ages.Add(at, now);

        // The node's news may come in several messages, and its claim holds only once they have all been read.
        meters.TakeIn([.. newest], latest with { InformedAsOf = informedByLastTick });
        informedByLastTick = latest.InformedAsOf;
    }

    public FreePlayMeasures MeasuresWith(FreePlayStopped agents) =>
        new(Stopwatch.GetElapsedTime(began).TotalSeconds, agents, ages.Count, ages.Mean, ages.Max);
}
