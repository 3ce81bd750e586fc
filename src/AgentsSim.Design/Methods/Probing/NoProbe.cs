namespace AgentsSim.Design.Methods;

/// <summary>Looks at the first actions, and issues nothing.</summary>
internal sealed class NoProbe : IProbePlan
{
    public double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round) => null;

    public bool IsComplete(IReadOnlyList<Episode> episodes) => true;
}
