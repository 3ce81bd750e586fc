namespace AgentsSim.Games;

/// <summary>The whole truth about a game, known only to the experimenter. Every episode starts from <c>Start</c>.</summary>
internal sealed record Game(Network Network, double[] Q, double[] W, double[] D, double[] Start)
{
    public int Agents => Network.Agents;

    public Payoff PayoffOf(int agent) => new(Q[agent], W[agent], D[agent]);
}
