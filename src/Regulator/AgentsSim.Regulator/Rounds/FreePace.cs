using AgentsSim.Protocol;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// No barrier: a round is a tick of the regulator's own clock, and holds the newest actions that have reached it.
/// </summary>
internal sealed class FreePace(NodeLinks nodes, long episode, double[] start, TimeSpan period, CancellationToken failed) : IPace
{
    private readonly double[] newest = [.. start];
    private readonly long[] revisedAt = [.. Enumerable.Repeat(StalenessMeter.Now, start.Length)];
    private readonly StalenessMeter observed = new();

    public async Task<double[]> PlayAsync(long round, double[] interventions)
    {
        nodes.Intervene(round - 1, interventions);
        await Task.Delay(period, failed);
        foreach ((int agent, double action, long at) in nodes.TakeRevisions(episode))
            (newest[agent], revisedAt[agent]) = (action, at);
        long now = StalenessMeter.Now;
        foreach (long at in revisedAt)
            observed.Add(at, now);
        return [.. newest];
    }

    public async Task<RunState> EndAsync(RunState state)
    {
        StalenessMeter neighbor = new(), intervention = new();
        foreach (FreePlayStopped node in await nodes.AskAllAsync<FreePlayStopped>(new StopFreePlay(nodes.Attempt)))
        {
            neighbor.Merge(node.Turns, node.NeighborMean, node.NeighborMax);
            intervention.Merge(node.Turns, node.InterventionMean, node.InterventionMax);
        }
        static Staleness Total(StalenessMeter meter, Staleness? earlier)
        {
            meter.Merge(earlier?.Count ?? 0, earlier?.Mean ?? 0, earlier?.Max ?? 0);
            return new(meter.Count, meter.Mean, meter.Max);
        }
        return state with
        {
            AgentUpdates = state.AgentUpdates + intervention.Count,
            Staleness = new(
                Total(neighbor, state.Staleness?.Neighbor),
                Total(intervention, state.Staleness?.Intervention),
                Total(observed, state.Staleness?.Observation)),
        };
    }
}
