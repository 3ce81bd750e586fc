namespace AgentsSim.Regulator;

/// <summary>The target and the budget from a round of steering on. u(Round) is the first intervention made for them.</summary>
public sealed record Goal(int Round, double[] Target, Budget? Budget)
{
    /// <summary>Whether it has a value for each of so many agents, which one from a damaged file may not.</summary>
    public bool Fits(int agents) =>
        Target.Length == agents && (Budget is null || (Budget.Min.Length == agents && Budget.Max.Length == agents));
}
