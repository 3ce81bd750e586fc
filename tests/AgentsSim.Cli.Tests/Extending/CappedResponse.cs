using AgentsSim.Common;
using AgentsSim.Games;

namespace AgentsSim.Testing;

/// <summary>
/// An example of a kind of agent: under <c>game.response: capped</c>, an agent best-responds up to its capacity, which is the
/// first of <c>game.parameters</c>.
/// </summary>
internal sealed class CappedResponse : IResponse
{
    public PlayFeature Feature { get; } = new("capped", "capacities");

    public double Next(in Payoff payoff, double[] parameters, double aggregate, double intervention, double last)
    {
        double capacity = parameters.Length == 0 ? double.PositiveInfinity : parameters[0];
        return Math.Min(capacity, payoff.BestResponse(aggregate, intervention));
    }
}
