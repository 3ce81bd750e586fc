namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>Tells bad luck from a fault that returns every time, such as a process that always runs out of memory.</summary>
internal sealed class RetryBudget
{
    public const int MostInARow = 20;

    private long progress;
    private int inARow;

    /// <summary>Notes a setback. <paramref name="progressMark"/> is any number that changes when work gets done.</summary>
    public bool IsHopeless(long progressMark)
    {
        (progress, inARow) = (progressMark, progressMark == progress ? inARow + 1 : 1);
        return inARow >= MostInARow;
    }
}
