namespace AgentsSim.Design;

/// <summary>The limits that cut off each agent's response, such as 0 for a quantity. Either may be infinite.</summary>
/// <param name="Min">The lowest action, per agent.</param>
/// <param name="Max">The highest action, per agent.</param>
public sealed record ActionBounds(double[] Min, double[] Max)
{
    /// <summary>The distance to the nearer bound; negative outside them.</summary>
    internal double Room(int agent, double action) => Math.Min(action - Min[agent], Max[agent] - action);

    /// <summary>Whether an action stands at a bound.</summary>
    internal bool Holds(int agent, double action) => Room(agent, action) <= 0;
}
