namespace AgentsSim.Regulator.Rounds;

/// <summary>The paper's pace: a round ends when every agent has answered.</summary>
internal sealed class LockStepPace(NodeLinks nodes) : IPace
{
    public Task<double[]> PlayAsync(long round, double[] interventions)
    {
        nodes.Intervene(round - 1, interventions);
        return nodes.GatherActionsAsync(round);
    }

    public Task<RunState> EndAsync(RunState state) => Task.FromResult(state);
}
