namespace AgentsSim.Games;

/// <summary>The bounds at which each agent cuts off its action. A side that is open is infinite.</summary>
public sealed record ActionLimits(double[] Min, double[] Max)
{
    public double Clip(int agent, double action) => Math.Clamp(action, Min[agent], Max[agent]);

    /// <summary>The first agent whose action lies outside its bounds, or −1.</summary>
    public int FirstOutside(double[] actions) =>
        Enumerable.Range(0, actions.Length).FirstOrDefault(agent => IsOutside(agent, actions[agent]), -1);

    private bool IsOutside(int agent, double action) => action < Min[agent] || action > Max[agent];
}
