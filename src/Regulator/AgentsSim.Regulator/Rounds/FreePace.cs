using System.Diagnostics;
using AgentsSim.Regulator.Markets;

namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// No barrier: a round is a tick of the regulator's own clock, and holds the newest actions that have reached it.
/// </summary>
internal sealed class FreePace(NodeLinks nodes, long episode, double[] start, TimeSpan period, CancellationToken failed)
{
    private readonly double[] newest = [.. start];
    private readonly long[] revisedAt = [.. Enumerable.Repeat(StalenessMeter.Now, start.Length)];
    private readonly int[] informedAsOf = [.. nodes.AgentsOfNode.Select(_ => -1)];
    private readonly EventMarks[] events = [.. nodes.AgentsOfNode.Select(_ => EventMarks.None with { Ahead = true })];
    private readonly StalenessMeter observed = new();
    private readonly long began = Stopwatch.GetTimestamp();

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(began);

    public async Task<GatheredActions> PlayAsync(RunCommand.Play play)
    {
        nodes.Intervene(play);
        await Task.Delay(period, failed);

        // A node's news may come in several messages, and its claim holds only once they have all been read.
        int informed = informedAsOf.Min();
        foreach (ActionUpdates updates in nodes.TakeUpdates(episode))
        {
            informedAsOf[updates.Node] = updates.InformedAsOf;
            events[updates.Node] = new(updates.LastEvent, updates.EventsAhead);
            for (int i = 0; i < updates.Positions.Length; i++)
            {
                int agent = nodes.AgentsOfNode[updates.Node][updates.Positions[i]];
                (newest[agent], revisedAt[agent]) = (updates.Actions[i], updates.RevisedAt[i]);
            }
        }
        long now = StalenessMeter.Now;
        foreach (long at in revisedAt)
            observed.Add(at, now);
        return new([.. newest], informed) { Events = events.Aggregate((some, more) => some.With(more)) };
    }

    public async Task<MeasuredStaleness> StopAsync()
    {
        var total = new MeasuredStaleness(new(0, 0, 0), new(0, 0, 0), new(observed.Count, observed.Mean, observed.Max));
        foreach (FreePlayStopped node in await nodes.AskAllAsync<FreePlayStopped>(new StopFreePlay(nodes.Attempt)))
            total = total.Plus(MeasuredStaleness.Of(node, observation: new(0, 0, 0)));
        return total;
    }
}
